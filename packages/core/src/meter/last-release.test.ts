// Counters that the real code of version 0.2.0 has stored, and both versions side by side.
import { meterOf, receiverOf } from "@unibee-kit/core/internal";
import { describe, expect, test } from "vitest";
import { metered } from "#support/metered";
import { builtRelease, hasRelease } from "#support/releases";

const RELEASE = "49be67d";
const tokens = (value, eventId) => ({ metric: "tokens", value, eventId });
const simulator = {
  metrics: { tokens: "sum", files: "unique" },
  plans: [
    { id: 913, planName: "Team", amount: 900, limits: { tokens: 100 }, prices: { files: 1 } },
  ],
};

async function withOldServer() {
  const old = await import(await builtRelease(RELEASE));
  const app = await metered({ simulator }, { flushMs: 1e9 });
  const { unibee, store } = app;
  const logger = { warn() {}, error() {} };
  const client = old.createClient({ ...unibee.clientOptions, maxRetries: 0 });
  const webhooks = old.createWebhooks({ apiKey: unibee.apiKey, store, logger });
  const subscriptions = old.createSubscriptions({ client, webhooks });
  return { ...app, oldMeter: old.createMeter({ client, webhooks, subscriptions, flushMs: 1e9 }) };
}

describe.skipIf(!hasRelease(RELEASE))("version 0.2.0", () => {
  test("has its holds, ids, open batch and unsent uses opened whole", async () => {
    const { meter, oldMeter, unibee, atUniBee } = await withOldServer();
    await oldMeter.record("u1", tokens(10, "in a batch"));
    unibee.faults.serverError({ path: "event/new", times: Infinity });
    await expect(oldMeter.flush()).rejects.toThrow();
    unibee.faults.clear();
    await oldMeter.record("u1", tokens(20, "unsent"));
    const hold = await oldMeter.reserve("u1", { metric: "tokens", value: 40 });

    for (const eventId of ["in a batch", "unsent"])
      expect((await meter.record("u1", tokens(5, eventId))).used).toBe(70);
    expect((await meter.record("u1", tokens(31))).allowed).toBe(false);
    await hold.commit(1);
    await meter.flush();
    expect(await atUniBee("tokens")).toBe(31);
  });

  test("has a unique id that it could never send set aside, and the others sent", async () => {
    const { meter, oldMeter, webhooks, atUniBee } = await withOldServer();
    const ids = ["a\tb", ...Array.from({ length: 50 }, (_, nth) => `file-${nth}`)];
    for (const uniqueId of ids) await oldMeter.record("u1", { metric: "files", uniqueId });
    await expect(oldMeter.flush()).rejects.toThrow();
    await meter.record("u1", { metric: "files", uniqueId: "new" });
    await meter.flush();
    expect(await atUniBee("files")).toBe(51);
    const { undelivered } = meterOf(receiverOf(webhooks));
    expect(await undelivered.of({ externalUserId: "u1" })).toMatchObject([{ value: 1 }]);
  });

  test("and this one allow exactly the limit between them", async () => {
    const { meter, oldMeter, atUniBee } = await withOldServer();
    async function use(nth) {
      const server = nth % 2 ? meter : oldMeter;
      const hold = await server.reserve("u1", { metric: "tokens", value: 4 });
      if (nth % 10 < 2) await server.flush();
      await hold.commit();
      return hold.allowed;
    }
    const answers = await Promise.all(Array.from({ length: 40 }, (_, nth) => use(nth)));
    await oldMeter.flush();
    await meter.flush();
    expect([answers.filter(Boolean).length, await atUniBee("tokens")]).toEqual([25, 100]);
  });
});
