import { createMeter } from "unibee-kit";
import { DAY, saas } from "./saas.ts";

export const METERED = {
  metrics: { tokens: "sum", seats: "latest", peak: "max", projects: "unique", bytes: "sum" },
  plans: [
    {
      ...{ id: 913, planName: "Team", amount: 4900, prices: { bytes: 2 } },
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
