// The app that each server runs: the kit's own code, used as the manual says.
import {
  createClient,
  createGateway,
  createReconciler,
  createSubscriptions,
  createWebhooks,
} from "unibee-kit";
import { API_KEY, GATEWAY_KEYS } from "./unibee.ts";

export const WEBHOOK_URL = "https://app.test/webhooks";
const logger = { warn() {}, error() {} };

/** `seen` is the app's own database. */
export function createApp({ world, unibee, store, queue, provider, seen, onProviderCall }, server) {
  const { mix } = world;
  const ownQueue = mix.queued ? queue.connect(server) : undefined;
  const webhooks = createWebhooks({
    apiKey: API_KEY,
    store: store.connect(server),
    queue: ownQueue,
    logger,
  });
  const client = createClient({
    apiKey: API_KEY,
    baseUrl: unibee.merchant.url,
    gatewayKeys: GATEWAY_KEYS,
    fetch: unibee.fetchFor(server),
  });

  const write = (effect) =>
    server.boundary(async () => {
      if (world.strikes(mix.server.listenerThrows)) throw new Error("The app's database is down");
      effect();
    });

  const gateways = {};
  for (const gatewayId of [71, 72]) {
    const handler = provider.handlerFor(server, gatewayId, onProviderCall);
    const onProblem = (problem) =>
      write(() => {
        world.note(
          unibee.merchant.orders.get(problem.paymentId)?.invoice.invoiceId,
          `${server.name}: problem ${problem.code}: ${problem.message.slice(0, 150)}`,
        );
        seen.onProblem(problem);
      });
    gateways[gatewayId] = createGateway({
      gatewayId,
      client,
      webhooks,
      queue: ownQueue,
      charge: handler,
      refund: handler,
      onProblem,
    });
  }

  const subscriptions = createSubscriptions({ client, webhooks });
  subscriptions.onChange(({ externalUserId, after }) =>
    write(() => {
      world.note(
        externalUserId,
        `${server.name}: onChange to [${after.subscriptions.map((one) => `${one.subscriptionId} ${one.planId}`)}]`,
      );
      seen.mirror.set(externalUserId, after);
    }),
  );
  webhooks.on(webhooks.eventTypes(), ({ id }) => write(() => seen.events.add(id)));
  createReconciler({
    client,
    webhooks,
    url: WEBHOOK_URL,
    intervalMs: mix.reconcileEveryMs,
  }).start();
  return { webhooks, gateways, subscriptions };
}
