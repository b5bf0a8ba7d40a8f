// The one entry point. It lies beside the packages because it joins two of them, core and dashboard.
import {
  type ApiKeys,
  type Client,
  type ClientOptions,
  createClient,
  createGateway,
  createMeter,
  createReconciler,
  createSubscriptions,
  createWebhooks,
  type Dashboard,
  type ExternalGateway,
  type GatewayOptions,
  type Logger,
  type Meter,
  type MeterOptions,
  type Queue,
  type Reconciler,
  type ReconcilerOptions,
  type Store,
  type Subscriptions,
  type SubscriptionsOptions,
  UniBeeKitError,
  type Webhooks,
  type WebhooksOptions,
} from "@unibee-kit/core";
import {
  checkApiKeys,
  checkKey,
  configError,
  createLog,
  type OptionNames,
  warnOfUnknownOptions,
  wholeNumberOption,
} from "@unibee-kit/core/internal";
import { createDashboard } from "@unibee-kit/dashboard";

/** One External Gateway: its id and key from UniBee's portal, and your provider's handlers. */
export interface UniBeeGateway extends Omit<GatewayOptions, "client" | "webhooks"> {
  gatewayKey: string | undefined;
}

export interface UniBeeOptions {
  /** During a rotation, give the new key and then the old one. Calls to UniBee use the first. */
  apiKey: ApiKeys;
  store: Store;
  /** The public address of your webhook route. */
  url: string;
  /** Default: `https://api.unibee.dev`. */
  baseUrl?: string | undefined;
  /** Acknowledges events and accepts reports once they are stored, and retries them from there. */
  queue?: Queue | undefined;
  /** Default: the console. */
  logger?: Logger | undefined;
  /** Allowances for each calendar month (UTC), by metric code, for users with no subscription. */
  free?: MeterOptions["free"];
  gateways?: readonly UniBeeGateway[] | undefined;
  /** Hears of each problem that needs a person, from every gateway that has no `onProblem` of its own. */
  onProblem?: GatewayOptions["onProblem"] | undefined;
  /** Further options of `createSubscriptions`, or `false` for no subscriptions and no meter. */
  subscriptions?: Omit<SubscriptionsOptions, "client" | "webhooks"> | boolean | undefined;
  /** Further options of `createClient`. */
  client?: Omit<ClientOptions, "apiKey" | "baseUrl" | "gatewayKeys">;
  /** Further options of `createWebhooks`. */
  webhooks?: Omit<WebhooksOptions, "apiKey" | "store" | "queue" | "logger">;
  /** Further options of `createMeter`. */
  meter?: Omit<MeterOptions, "client" | "webhooks" | "subscriptions" | "free">;
  /** Further options of `createReconciler`. */
  reconciler?: Omit<ReconcilerOptions, "client" | "webhooks" | "url">;
}

/** What `createUniBee` gives with `subscriptions: false`. */
export interface UniBeeWithoutSubscriptions {
  readonly client: Client;
  readonly webhooks: Webhooks;
  readonly reconciler: Reconciler;
  readonly dashboard: Dashboard;
  /** One of `gateways`. The id can be left out if there is only one. */
  gateway(gatewayId?: number): ExternalGateway;
  /** Starts the reconciler. It does not wait for UniBee, so your app starts while UniBee is down. */
  start(): Promise<void>;
  /**
   * Answers webhooks with 503 from now on, waits for running listeners, charges, purchases and
   * jobs, sends usage and closes the queue.
   */
  close(): Promise<void>;
}

export interface UniBee extends UniBeeWithoutSubscriptions {
  readonly subscriptions: Subscriptions;
  readonly meter: Meter;
}

const OPTIONS: OptionNames<UniBeeOptions> = {
  apiKey: true,
  store: true,
  url: true,
  baseUrl: true,
  queue: true,
  logger: true,
  free: true,
  gateways: true,
  onProblem: true,
  subscriptions: true,
  client: true,
  webhooks: true,
  meter: true,
  reconciler: true,
};

/** For each part: a method that shows it is a finished object, and the options that it is given here. */
const SHARED_OPTIONS = {
  client: { method: "request", names: ["apiKey", "baseUrl"] },
  webhooks: { method: "receive", names: ["apiKey", "store", "queue", "logger"] },
  subscriptions: { method: "access", names: [] },
  meter: { method: "record", names: ["free"] },
  reconciler: { method: "run", names: ["url"] },
};

/**
 * Creates every part of the kit, joined to one receiver and one client.
 *
 * @example
 * const billing = createUniBee({ apiKey, store, url: "https://app.example.com/webhooks/unibee" });
 * app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
 * app.get("/reports", requireAccess(billing.subscriptions, { user }), showReports);
 * await billing.start();
 */
export function createUniBee(
  options: UniBeeOptions & { subscriptions?: Exclude<UniBeeOptions["subscriptions"], false> },
): UniBee;
export function createUniBee(options: UniBeeOptions): UniBeeWithoutSubscriptions;
export function createUniBee(options: UniBeeOptions): UniBeeWithoutSubscriptions | UniBee {
  const [newestKey] = checkApiKeys(options?.apiKey);
  const { apiKey, store, baseUrl, queue, logger } = options;
  checkBaseUrlSpelling(options);
  checkParts(options);
  const gatewayKeys = keysOf(options.gateways ?? []);

  const client = createClient({ ...options.client, apiKey: newestKey, baseUrl, gatewayKeys });
  const webhooks = createWebhooks({ ...options.webhooks, apiKey, store, queue, logger });
  warnOfUnknownOptions("createUniBee", options, OPTIONS, createLog(logger));

  try {
    return assemble(options, client, webhooks);
  } catch (error) {
    // The queue's worker starts with the first listener. The app gets nothing that it could close,
    // so that worker would go on charging for a kit that is only half made. With no listener there
    // is no worker, and the queue is left alone, because it may be serving another receiver.
    if (webhooks.eventTypes().length > 0) webhooks.close().catch(() => {});
    throw error;
  }
}

function assemble(
  options: UniBeeOptions,
  client: Client,
  webhooks: Webhooks,
): UniBeeWithoutSubscriptions | UniBee {
  const { url, queue, onProblem } = options;

  // The reconciler comes before anything that starts a worker, since a bad url throws here.
  const reconciler = createReconciler({ ...options.reconciler, client, webhooks, url });

  const gateways = new Map<number, ExternalGateway>();
  for (const { gatewayKey: _key, ...gateway } of options.gateways ?? []) {
    const created = createGateway({
      ...gateway,
      client,
      webhooks,
      queue: gateway.queue ?? queue,
      onProblem: gateway.onProblem ?? onProblem,
    });
    gateways.set(gateway.gatewayId, created);
  }

  const billing: UniBeeWithoutSubscriptions = {
    client,
    webhooks,
    reconciler,
    dashboard: createDashboard({ client, webhooks }),
    gateway: (gatewayId) => pickGateway(gateways, gatewayId),
    async start() {
      reconciler.start();
    },
    close: () => webhooks.close(),
  };
  if (options.subscriptions === false) return billing;

  const further = options.subscriptions === true ? {} : options.subscriptions;
  const subscriptions = createSubscriptions({ ...further, client, webhooks });
  const { free } = options;
  const meter = createMeter({ ...options.meter, client, webhooks, subscriptions, free });
  return { ...billing, subscriptions, meter };
}

/** Other misspelt options are only logged. This one would send a test's calls to the real UniBee. */
function checkBaseUrlSpelling(options: UniBeeOptions): void {
  const names = Object.keys({ ...options, ...options.client });
  const misspelt = names.find((name) => name !== "baseUrl" && /^base_?url$/i.test(name));
  if (misspelt) {
    throw configError(
      `Give UniBee's address to createUniBee itself as baseUrl, and not as ${misspelt}.`,
    );
  }
}

function checkParts(options: UniBeeOptions): void {
  if (options.subscriptions === false && (options.free || options.meter)) {
    throw configError(
      "free and meter need subscriptions, which tell the meter who has a plan. Remove them, or remove subscriptions: false.",
    );
  }
  if ("gatewayKeys" in Object(options.client))
    throw configError("Give each gateway's key as gatewayKey in gateways, and not inside client.");

  for (const [part, shared] of Object.entries(SHARED_OPTIONS)) {
    const given = options[part as keyof UniBeeOptions] ?? {};
    if (part === "subscriptions" && typeof given === "boolean") continue;
    // Otherwise `reconciler: false`, or the text "false", would silently leave the part on.
    if (typeof given !== "object") {
      throw configError(
        part === "subscriptions"
          ? "subscriptions must be true, false or an object of further options."
          : `${part} must be an object of further options. Only subscriptions can be turned off.`,
      );
    }
    if (shared.method in given) {
      throw configError(
        `createUniBee makes its own ${part}. Give only further options as ${part}.`,
      );
    }
    // It would be overwritten. A lost `baseUrl` would send a test's calls to the real UniBee.
    const misplaced = shared.names.find((name) => name in given);
    if (misplaced) {
      throw configError(`Give ${misplaced} to createUniBee itself, and not inside ${part}.`);
    }
  }
}

function keysOf(gateways: readonly UniBeeGateway[]): Record<number, string> {
  if (!Array.isArray(gateways))
    throw configError("gateways must be a list, as in [{ gatewayId, gatewayKey, charge }].");

  const keys: Record<number, string> = {};
  for (const [index, gateway] of gateways.entries()) {
    const gatewayId = wholeNumberOption(`gateways[${index}].gatewayId`, gateway?.gatewayId);
    if (gatewayId in keys) throw configError(`gateways has ${gatewayId} twice. List each once.`);
    keys[gatewayId] = checkKey(`gateways[${index}].gatewayKey`, gateway.gatewayKey);
  }
  return keys;
}

function pickGateway(
  gateways: Map<number, ExternalGateway>,
  gatewayId: number | undefined,
): ExternalGateway {
  const ids = [...gateways.keys()];
  const wanted = gatewayId ?? (ids.length === 1 ? ids[0] : undefined);
  const gateway = wanted === undefined ? undefined : gateways.get(wanted);
  if (gateway) return gateway;

  const fix =
    ids.length === 0
      ? "createUniBee was given no gateways. Add yours to that option"
      : `pass the id of one of createUniBee's gateways, as a number: ${ids.join(", ")}`;
  throw new UniBeeKitError("invalid_input", `gateway: ${fix}.`);
}
