// Billed usage through renewals, changes of seats, lost answers and a failing store, on two servers.
import { expect, test } from "vitest";
import { metered, serverOn, watchedStore } from "#support/metered";
import { seeded } from "#support/random";

const simulator = {
  metrics: { bytes: "sum", calls: "count", files: "unique" },
  plans: [{ id: 913, planName: "Team", amount: 4900, prices: { bytes: 2, calls: 1, files: 1 } }],
};
const METRICS = Object.keys(simulator.metrics);

test.each([1, 2, 3])("UniBee takes each billed use exactly once (seed %i)", async (seed) => {
  const random = seeded(seed);
  const upTo = (most) => 1 + Math.floor(most * random());
  const taken = { bytes: 0, calls: 0, files: 0 };
  let isFailing = false;

  async function failingFetch(url, init) {
    if (!url.includes("event/new")) return fetch(url, init);
    const luck = isFailing ? random() : 1;
    if (luck < 0.1) throw new Error("not sent");
    const answer = await fetch(url, init);
    const { metricCode, aggregationValue = 1 } = JSON.parse(init.body);
    if ((await answer.clone().json()).code === 0) taken[metricCode] += aggregationValue;
    if (luck < 0.3) throw new Error("the answer was lost");
    return answer;
  }

  const store = watchedStore();
  const client = { fetch: failingFetch };
  const app = await metered({ simulator, client, webhooks: { store } }, { flushMs: 1e9 });
  const meters = [app.meter, serverOn(app.unibee, store, { flushMs: 1e9 }, { client }).meter];
  store.around = async (operation, run) => {
    const luck = isFailing && (operation === "swap" || operation === "put") ? random() : 1;
    if (luck < 0.05) throw new Error("not sent");
    const result = await run();
    if (luck < 0.1) throw new Error("the answer was lost");
    return result;
  };

  const used = { bytes: 0, calls: 0, files: 0 };
  let uses = 0;
  async function use(meter) {
    const metric = METRICS[upTo(3) - 1];
    const value = metric === "bytes" ? upTo(100) : 1;
    const id = `use-${uses++}`;
    const input = metric === "files" ? { metric, uniqueId: id } : { metric, value };
    used[metric] += value;
    const isHeld = random() < 0.5;
    // As the manual says, a use that the store has failed is repeated.
    for (;;) {
      const asking = isHeld
        ? meter.reserve("u1", input)
        : meter.record("u1", { ...input, eventId: id });
      const answer = await asking.catch(({ code }) => void expect(code).toBe("store_unavailable"));
      if (!answer) continue;
      expect(answer.allowed).toBe(true);
      return answer.commit?.();
    }
  }

  async function addSeat(quantity) {
    await app.pay((await app.subscriptions.changePlan("u1", { planId: 913, quantity })).link);
  }

  for (let round = 0; round < 8; round++) {
    isFailing = true;
    const flushes = meters.map((meter) => meter.flush().catch(() => {}));
    await Promise.all([...flushes, ...[0, 1, 0, 1, 0, 1].map((server) => use(meters[server]))]);
    isFailing = false;
    if (round === 2) await app.renew();
    if (round === 5) await addSeat(2);
  }

  // Any write saves the commits that the store had failed.
  for (const meter of meters) for (const metric of METRICS) await meter.check("u1", { metric });
  await app.meter.flush();
  expect(taken).toEqual(used);
});
