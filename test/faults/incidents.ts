import { setTimeout as sleep } from "node:timers/promises";
import { nextMessage, until } from "../support/processes.ts";
import { post } from "./post.ts";

/** Each incident calls `traffic` once, and strikes while that traffic is under way. */
export function createIncidents({ unibee, fleet, backend, provider, appSettings }) {
  /** Strikes between the provider booking a charge or refund and the app hearing of it. */
  const midway = (prefix, strike) => async (traffic) => {
    const armed = nextMessage(provider.child);
    const trapped = post(`${provider.url}/trap`, { prefix });
    await armed;
    await traffic();
    await strike(await trapped, () => post(`${provider.url}/release`));
  };

  async function kill({ pid }, release) {
    await fleet.kill(pid);
    await release();
    await fleet.addServer(appSettings);
  }

  return {
    killMidCharge: midway("pay", kill),
    killMidRefund: midway("ref", kill),

    pausePastLease: midway("pay", async ({ id, pid }, release) => {
      fleet.setPaused(pid, true);
      await release();
      async function takenOver() {
        void unibee.emit("payment.created", { payment: { paymentId: id } });
        return (await post(`${provider.url}/calls`, { id })) > 1;
      }
      await until("a takeover", takenOver, { everyMs: 300, limitMs: 180_000 });
      fleet.setPaused(pid, false);
    }),

    storeRestart: midway("pay", async (_, release) => {
      await backend.kill();
      await release();
      await sleep(2500); // Past the store's deadline.
      await backend.start();
    }),

    replaceMidCharge: midway("pay", async ({ id }, release) => {
      await unibee.openInvoiceLink(unibee.getPayment(id).invoiceId, { wait: false });
      await sleep(500); // Time for the new payment's event to arrive.
      await release();
    }),

    async longOutage(traffic) {
      fleet.state.reachable = false;
      await traffic();
      await unibee.advance(29 * 60_000);
      fleet.state.reachable = true;
    },

    async apiOutage(traffic) {
      unibee.faults.serverError({ path: "external_gateway", times: Infinity });
      await traffic();
      await unibee.advance(60_000);
      unibee.faults.clear();
    },

    none: (traffic) => traffic(),
  };
}
