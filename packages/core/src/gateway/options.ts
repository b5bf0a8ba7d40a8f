import { configError, wholeNumberOption } from "../input/validation.ts";
import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { checkQueue } from "../queue/queue.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../runtime/timing.ts";
import { featuresOf, receiverOf } from "../webhooks/feature.ts";
import type { GatewayOptions } from "./types.ts";

const OPTIONS: OptionNames<GatewayOptions> = {
  gatewayId: true,
  client: true,
  webhooks: true,
  store: true,
  charge: true,
  refund: true,
  lookup: true,
  lookupRefund: true,
  cancelLink: true,
  notFoundAfterMs: true,
  maxPendingMs: true,
  queue: true,
  idempotencyWindowMs: true,
  onProblem: true,
};

export interface Limits {
  idempotencyWindowMs: number;
  maxPendingMs: number;
  /** Its default comes from the reconciler, which may be created after the gateway. */
  notFoundAfterMs(): number;
}

interface AttachedGateway {
  kind: "gateway";
  gatewayId: number;
}

interface AttachedReconciler {
  kind: "reconciler";
  olderThanMs: number;
}

export function checkOptions(options: GatewayOptions): Limits {
  const gatewayId = wholeNumberOption("gatewayId", options?.gatewayId);
  if (!options.client?.gatewayIds?.includes(gatewayId)) {
    throw configError(
      `client has no key for gateway ${gatewayId}, so charges could not be reported. Pass createClient({ apiKey, gatewayKeys: { ${gatewayId}: key } }).`,
    );
  }
  if (typeof options.charge !== "function") throw configError("charge must be a function.");
  for (const name of ["refund", "lookup", "lookupRefund", "cancelLink", "onProblem"] as const) {
    const isFunction = options[name] === undefined || typeof options[name] === "function";
    if (!isFunction) throw configError(`${name} must be a function.`);
  }
  if (options.cancelLink && !options.lookup) {
    throw configError(
      "cancelLink needs a lookup, which shows whether the customer paid the link first. Add one.",
    );
  }
  if (options.notFoundAfterMs !== undefined)
    wholeNumberOption("notFoundAfterMs", options.notFoundAfterMs, { min: 0 });
  checkQueue(options.queue);

  const receiver = receiverOf(options.webhooks);
  const gateways = featuresOf<AttachedGateway>(receiver, "gateway");
  if (gateways.some((other) => other.gatewayId === gatewayId))
    throw configError(`These webhooks have a gateway ${gatewayId} already. Create each once.`);
  warnOfUnknownOptions("createGateway", options, OPTIONS, receiver.settings.log);

  // Many providers keep a key for a day. The last hour is left for slow calls and clocks.
  const { idempotencyWindowMs = 23 * HOUR_MS } = options;
  if (idempotencyWindowMs !== Number.POSITIVE_INFINITY)
    wholeNumberOption("idempotencyWindowMs", idempotencyWindowMs, { min: 0 });
  const maxPendingMs = wholeNumberOption("maxPendingMs", options.maxPendingMs ?? 14 * DAY_MS);

  function notFoundAfterMs(): number {
    const [reconciler] = featuresOf<AttachedReconciler>(receiver, "reconciler");
    return options.notFoundAfterMs ?? reconciler?.olderThanMs ?? 5 * MINUTE_MS;
  }
  return { idempotencyWindowMs, maxPendingMs, notFoundAfterMs };
}
