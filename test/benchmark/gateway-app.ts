// An app with a gateway, on a store that counts its calls. The simulator sends it no events.
import * as kit from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";

export const paid = ({ paymentId }) => ({
  status: "paid",
  externalTransactionId: `txn-${paymentId}`,
});

export async function appWith(charge, clientOptions) {
  const unibee = await createSimulator({ realTime: true });
  unibee.faults.dropEvent({ times: Infinity });
  const [inner, used] = [memoryStore(), { operations: 0, bytes: 0 }];
  const counted =
    (owner, operation) =>
    async (...args) => {
      const result = await owner[operation](...args);
      used.operations++;
      used.bytes += JSON.stringify(result ?? "").length;
      return result;
    };
  const wrap = (owner, names) =>
    Object.fromEntries(names.map((name) => [name, counted(owner, name)]));
  const store = wrap(inner, [...Object.keys(inner), "swap"]);
  store.schedule = wrap(inner.schedule, Object.keys(inner.schedule));
  const webhooks = kit.createWebhooks({
    apiKey: unibee.apiKey,
    store,
    logger: { warn() {}, error() {} },
  });
  const client = kit.createClient({ ...unibee.clientOptions, ...clientOptions });
  const gateway = kit.createGateway({ gatewayId: 71, client, webhooks, charge });
  async function costOf(work) {
    used.operations = 0;
    used.bytes = 0;
    await work();
    return { ...used };
  }
  const renewals = (count) =>
    Promise.all(Array.from({ length: count }, () => unibee.renewal({ wait: false })));
  return { unibee, inner, client, webhooks, gateway, costOf, renewals };
}
