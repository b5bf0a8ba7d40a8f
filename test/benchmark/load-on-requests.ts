// What bulk work costs a request.
import { setTimeout as sleep } from "node:timers/promises";
import * as kit from "unibee-kit";
import { appWith, paid } from "./gateway-app.ts";
import { sized } from "./size.ts";
import { median } from "./statistics.ts";

/** A near UniBee. On loopback alone, the figures would measure the simulator's share of the process. */
const NETWORK_MS = 20;
const RENEWALS = sized(1000, 50);

export async function loadOnRequests() {
  const { unibee, client, webhooks, gateway, renewals } = await appWith(paid, {
    requestsPerSecond: 40,
    fetch: (...call) => sleep(NETWORK_MS).then(() => fetch(...call)),
  });
  const subscriptions = kit.createSubscriptions({ client, webhooks });
  async function timed(work) {
    await sleep(400 + 200 * Math.random());
    const startedAt = performance.now();
    await work();
    return performance.now() - startedAt;
  }
  async function times(name) {
    const [access, checkout] = [[], []];
    for (let nth = 0; nth < sized(9, 1); nth++) {
      const user = `${name}-${nth}`;
      await unibee.markInvoicePaid((await unibee.subscribe({ externalUserId: user })).invoiceId);
      access.push(await timed(() => subscriptions.access(user)));
      checkout.push(
        await timed(() =>
          subscriptions.checkout(`new-${user}`, { planId: 913, email: `${user}@example.com` }),
        ),
      );
    }
    return [access, checkout].map(
      (all) => `${median(all).toFixed(0)} ms (at most ${Math.max(...all).toFixed(0)})`,
    );
  }
  const idle = await times("idle");
  let collected = 0;
  for (const { paymentId } of await renewals(RENEWALS))
    gateway.collect(paymentId).then(
      () => collected++,
      () => {},
    );
  const busy = await times("busy");
  console.log(`A first access takes ${idle[0]} idle, and ${busy[0]} during ${RENEWALS} renewals.`);
  console.log(
    `A checkout takes ${idle[1]} idle, and ${busy[1]}. ${collected} renewals were collected meanwhile.`,
  );
  await unibee.close();
}
