// The app that each server runs: the kit's own code, used as the manual says.
import * as current from "unibee-kit";
import * as last from "unibee-kit/last-release";
import { createHandlers } from "./handlers.ts";
import { MINUTE } from "./time.ts";
import { API_KEY, GATEWAY_KEYS } from "./unibee.ts";

export const WEBHOOK_URL = "https://app.test/webhooks";
/** The user for whom one listener hangs for ever, also once the faults have stopped. */
export const STUCK = "stuck";
const RELEASES = { current, last };
const logger = { warn() {}, error() {} };

/** `seen` is the app's own database. */
export function createApp(parts, server) {
  const { world, unibee, store, queue, seen, planted } = parts;
  const { mix } = world;
  const kit = RELEASES[server.release];
  const ownQueue = mix.queued && server.role === "server" ? queue.connect(server) : undefined;
  const webhooks = kit.createWebhooks({
    apiKey: API_KEY,
    store: store.connect(server),
    queue: ownQueue,
    logger,
  });
  const client = kit.createClient({
    apiKey: API_KEY,
    baseUrl: unibee.merchant.url,
    gatewayKeys: GATEWAY_KEYS,
    fetch: unibee.fetchFor(server),
  });

  function write(effect) {
    return server.boundary(async () => {
      if (world.strikes(mix.server.listenerThrows)) throw new Error("The app's database is down");
      if (world.strikes(mix.server.listenerHangs)) await new Promise(() => {});
      effect();
    });
  }

  function onProblem(raised) {
    return write(() => {
      const problem = unibee.withPayment(raised);
      const { invoiceId } = unibee.orderFor(problem);
      world.note(invoiceId, `${server.name}: ${problem.code}: ${raised.message.slice(0, 150)}`);
      seen.onProblem(problem);
    });
  }

  function createGateway(gatewayId) {
    const options = {
      gatewayId,
      client,
      webhooks,
      queue: ownQueue,
      ...createHandlers(parts, server, gatewayId),
      idempotencyWindowMs: mix.idempotencyWindowMs,
      maxPendingMs: mix.maxPendingMs,
      onProblem,
    };
    return kit.createGateway(planted.gatewayOptions(options));
  }
  const gateways = server.role === "web" ? {} : { 71: createGateway(71), 72: createGateway(72) };

  const subscriptions = kit.createSubscriptions({ client, webhooks });
  subscriptions.onChange(({ externalUserId }) => externalUserId === STUCK && new Promise(() => {}));
  subscriptions.onChange(({ externalUserId, after }) =>
    write(() => {
      const held = after.subscriptions.map((one) => `${one.subscriptionId} ${one.planId}`);
      world.note(externalUserId, `${server.name}: onChange to [${held}]`);
      seen.mirror.set(externalUserId, after);
    }),
  );
  const meter = kit.createMeter({ client, webhooks, subscriptions });
  if (server.role === "web") return { webhooks, subscriptions, meter };

  webhooks.on(webhooks.eventTypes(), ({ id }) => write(() => seen.events.add(id)));
  const reconciler = kit.createReconciler({
    client,
    webhooks,
    url: WEBHOOK_URL,
    intervalMs: mix.reconcileEveryMs,
    // `not_found` must not count while a paused server can still make its call.
    olderThanMs: (mix.hasLookup ? 30 : 5) * MINUTE,
  });
  reconciler.start();
  return { webhooks, gateways, subscriptions, meter, reconciler };
}
