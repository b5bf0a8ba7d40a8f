import { createMeter } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { DAY, saas, saasServer } from "./saas.ts";

export const METERED = {
  metrics: { tokens: "sum", seats: "latest", peak: "max", projects: "unique", bytes: "sum" },
  plans: [
    {
      id: 913,
      planName: "Team",
      amount: 4900,
      prices: { bytes: 2 },
      limits: { exports: 5, tokens: 100_000, seats: 10, peak: 10, projects: 2 },
    },
  ],
};

export const meterOn = ({ client, webhooks, subscriptions }, options) =>
  createMeter({ client, webhooks, subscriptions, ...options });

/** An app with a meter, and `u1` on a plan that has every kind of metric. */
export async function metered(options = {}, meterOptions = {}) {
  const app = await saas({ simulator: METERED, ...options });
  const { unibee, subscriptions } = app;
  const subscriptionId = await app.subscriber("u1");
  return {
    ...app,
    subscriptionId,
    meter: meterOn(app, meterOptions),
    atUniBee: async (metric) => (await subscriptions.usage("u1"))[metric].used,
    async renew() {
      const { currentPeriodEnd, currentPeriodStart } = unibee.getSubscription(subscriptionId);
      await unibee.advance(1000 * (currentPeriodEnd - currentPeriodStart) - DAY / 24);
      await unibee.markInvoicePaid(unibee.getSubscription(subscriptionId).latestInvoiceId);
    },
  };
}

/** Another server of the app, which gets no webhooks. */
export function serverOn(unibee, store, meterOptions = {}, options = {}) {
  const server = saasServer(unibee, { ...options, webhooks: { ...options.webhooks, store } });
  return { ...server, meter: meterOn(server, meterOptions) };
}

/** A memory store that counts its traffic. `around` can delay or fail an operation, or its answer. */
export function watchedStore({ canSwap = true } = {}) {
  const store = { inner: memoryStore(), bytes: 0, around: undefined };
  const watch =
    (operation, holder = () => store.inner) =>
    async (...given) => {
      const run = () => holder()[operation](...given);
      const result = await (store.around ? store.around(operation, run) : run());
      store.bytes += JSON.stringify([given, result]).length;
      return result;
    };
  for (const operation of Object.keys(store.inner)) store[operation] = watch(operation);
  if (!canSwap) return store;
  store.swap = watch("swap");
  store.schedule = {};
  for (const operation of ["put", "add", "remove", "timeOf", "count", "range"])
    store.schedule[operation] = watch(operation, () => store.inner.schedule);
  return store;
}
