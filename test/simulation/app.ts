// The app that each server runs: the kit's own code, used as the manual says.
import * as current from "unibee-kit";
import * as lastRelease from "unibee-kit/last-release";
import { MINUTE } from "./time.ts";
import { API_KEY, GATEWAY_KEYS } from "./unibee.ts";

export const WEBHOOK_URL = "https://app.test/webhooks";
/** The user for whom one listener hangs for ever, also once the faults have stopped. */
export const STUCK = "stuck";
const logger = { warn() {}, error() {} };

/** `seen` is the app's own database. */
export function createApp({ world, unibee, store, queue, provider, seen, onProviderCall }, server) {
  const { mix } = world;
  const { createClient, createGateway, createReconciler, createSubscriptions, createWebhooks } =
    world.isRolledBack ? lastRelease : current;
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
      if (world.strikes(mix.server.listenerHangs)) await new Promise(() => {});
      effect();
    });

  const gateways = {};
  for (const gatewayId of [71, 72]) {
    const handler = provider.handlerFor(server, gatewayId, onProviderCall);
    const lookup = provider.lookupFor(server, gatewayId);
    const onProblem = (problem) =>
      write(() => {
        world.note(
          unibee.merchant.orders.get(problem.paymentId)?.invoice.invoiceId,
          `${server.name}: problem ${problem.code}: ${problem.message.slice(0, 150)}`,
        );
        seen.onProblem(unibee.withPayment(problem));
      });
    gateways[gatewayId] = createGateway({
      gatewayId,
      client,
      webhooks,
      queue: ownQueue,
      charge: handler,
      refund: handler,
      ...(mix.hasLookup && { lookup, lookupRefund: lookup }),
      maxPendingMs: mix.maxPendingMs,
      onProblem,
    });
  }

  const subscriptions = createSubscriptions({ client, webhooks });
  subscriptions.onChange(({ externalUserId }) => externalUserId === STUCK && new Promise(() => {}));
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
    // `not_found` must not count while a paused server can still make its call.
    olderThanMs: (mix.hasLookup ? 30 : 5) * MINUTE,
  }).start();
  const meter = mix.upset ? undefined : current.createMeter({ client, webhooks, subscriptions });
  return { webhooks, gateways, subscriptions, meter };
}
