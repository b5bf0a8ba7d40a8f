import { originsOf } from "../client/origin.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import { createPendingCharges } from "../gateway/pending-charges.ts";
import { trackFirstUse } from "../idempotency/first-use.ts";
import { createNotes } from "../idempotency/notes.ts";
import { checkClient, configError, wholeNumberOption } from "../input/validation.ts";
import { warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { DAY_MS } from "../runtime/timing.ts";
import { type Feature, featuresOf, type Receiver, receiverOf } from "../webhooks/feature.ts";
import { createAccessReader } from "./access.ts";
import { createActions } from "./actions.ts";
import { createChanges } from "./changes.ts";
import { ACCESS_EVENTS } from "./events.ts";
import { KNOWN_FEATURES, LOG, type WithFeatures, type WithLog } from "./guard.ts";
import { accessKey } from "./keys.ts";
import type { Metering } from "./metering.ts";
import { createCatalogue } from "./plans.ts";
import { createGatewayChoice } from "./purchase/choose-gateway.ts";
import { closeOutdatedInvoices } from "./purchase/outdated-invoices.ts";
import { createQuoteTokens } from "./purchase/quote-tokens.ts";
import type { Services } from "./purchase/services.ts";
import { reconcileAccess } from "./reconcile.ts";
import { type SavedAccess, toAccess } from "./saved-access.ts";
import { nameOf, type Subject, subjectOf } from "./subject.ts";
import { createSync, type Sync, type SyncListener } from "./sync.ts";
import { syncOnEvent } from "./sync-on-event.ts";
import type { Access, Subscriptions, SubscriptionsOptions, UserRef } from "./types.ts";

export interface SubscriptionsFeature extends Feature {
  kind: "subscriptions";
  subscriptions: Subscriptions;
  /** What is saved, with no sync. */
  peek(user: UserRef): Promise<Access | undefined>;
  read(subject: Subject): Promise<SavedAccess>;
  /** Hears of each sync in this process. */
  onSynced(listener: SyncListener): void;
  useMeter(meter: Metering): void;
}

export const subscriptionsOf = (receiver: Receiver): SubscriptionsFeature | undefined =>
  featuresOf<SubscriptionsFeature>(receiver, "subscriptions")[0];

/**
 * Answers "may this user use this?" from state that webhooks keep fresh, in any order of events.
 *
 * @example
 * const subscriptions = createSubscriptions({ client, webhooks });
 * const { active } = await subscriptions.access(user.id);
 */
export function createSubscriptions(options: SubscriptionsOptions): Subscriptions {
  const receiver = receiverOf(options?.webhooks);
  const client = checkClient(options.client);
  const { settings } = receiver;
  const { log } = settings;
  const maxAgeMs = wholeNumberOption("maxAgeMs", options.maxAgeMs ?? DAY_MS, { min: 0 });
  if (options.gatewayId !== undefined) wholeNumberOption("gatewayId", options.gatewayId);
  warnOfUnknownOptions(
    "createSubscriptions",
    options,
    { client: true, webhooks: true, maxAgeMs: true, gatewayId: true },
    log,
  );
  if (subscriptionsOf(receiver))
    throw configError(
      "These webhooks have subscriptions already. Create them once, and share the object.",
    );

  const notes = createNotes(settings.store, settings);
  const changes = createChanges(notes, settings);
  const origins = originsOf(client, settings);
  const watchers: SyncListener[] = [];
  let meter: Metering | undefined;
  const syncOnly = createSync({
    onSynced(subject, before, after) {
      for (const watch of watchers) watch(subject, before, after);
    },
    client,
    leaseMs: settings.leaseMs,
    notes,
    changes,
    origins,
    firstUse: trackFirstUse(notes),
  });
  const readSaved = (subject: Subject) => notes.read<SavedAccess>(accessKey(nameOf(subject)));

  /** A listener's failure is logged and tried again later, so it does not fail the caller. */
  const deliverChanges = (subject: Subject, saved: SavedAccess): Promise<void> | undefined =>
    changes.hasQueued(saved) ? receiver.track(changes.deliver(subject)).catch(() => {}) : undefined;

  /** Syncs, and then calls `onChange` if the access has changed. */
  const sync: Sync = async (subject, request) => {
    const saved = await receiver.track(syncOnly(subject, request));
    const delivering = deliverChanges(subject, saved);
    // A page that only asks for access does not wait for listeners.
    if (!request?.isQuiet) await delivering;
    return saved;
  };
  const read = createAccessReader({ notes, sync, origins, maxAgeMs, log });

  const charges = createPendingCharges(receiver);

  async function handle(event: AnyWebhookEvent): Promise<void> {
    await syncOnEvent({ client, notes, sync: syncOnly, changes }, event);
    await closeOutdatedInvoices(client, charges, event);
  }

  const readCatalogue = createCatalogue(client, log);
  const services: Services = {
    client,
    notes,
    sync,
    charges,
    gateways: createGatewayChoice(client, receiver, options.gatewayId),
    tokens: createQuoteTokens(settings),
    meter: () => meter,
  };

  const subscriptions: Subscriptions & WithLog & WithFeatures = {
    access: async (user) => toAccess(await read(subjectOf("access", user))),
    sync: async (user) => toAccess(await sync(subjectOf("sync", user))),
    onChange: changes.listen,
    ...createActions(services, receiver, read, readCatalogue),
    [KNOWN_FEATURES]: async () => (await readCatalogue()).features,
    [LOG]: log,
  };

  const feature: SubscriptionsFeature = {
    kind: "subscriptions",
    events: ACCESS_EVENTS,
    handle,
    reconcile: (pass) => reconcileAccess({ client, notes, sync: syncOnly, changes }, pass),
    subscriptions,
    read,
    onSynced: (listener) => void watchers.push(listener),
    useMeter(metering) {
      meter = metering;
    },
    async peek(user) {
      const saved = await readSaved(subjectOf("access", user));
      return saved && toAccess(saved);
    },
  };
  receiver.attach(feature);
  return subscriptions;
}
