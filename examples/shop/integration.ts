// The shop's billing, with no page code: this is the file to copy.
import {
  type ClientOptions,
  createClient,
  createDashboard,
  createMeter,
  createReconciler,
  createSubscriptions,
  createWebhooks,
} from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";

export type Integration = ReturnType<typeof createIntegration>;

/** `origin` is the shop's public address. */
export function createIntegration(unibee: ClientOptions, origin: string) {
  const client = createClient(unibee);
  // In production, use the PostgreSQL or Redis store.
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store: memoryStore() });
  const subscriptions = createSubscriptions({ client, webhooks });
  return {
    client,
    webhooks,
    subscriptions,
    meter: createMeter({ client, webhooks, subscriptions, free: { exports: 1 } }),
    reconciler: createReconciler({ client, webhooks, url: `${origin}/webhooks/unibee` }),
    // With 0, a stranded payment shows at once. The default leaves it five minutes to settle.
    dashboard: createDashboard({ client, webhooks, olderThanMs: 0 }),
  };
}
