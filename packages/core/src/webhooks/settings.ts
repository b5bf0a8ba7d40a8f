import { createHmac } from "node:crypto";
import type { ClaimSettings } from "../idempotency/claims.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import type { Store } from "../idempotency/store.ts";
import { configError, timerOption, wholeNumberOption } from "../input/validation.ts";
import { createLog } from "../logging/log.ts";
import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { checkQueue, type Queue } from "../queue/queue.ts";
import { DAY_MS, MINUTE_MS } from "../runtime/timing.ts";
import { checkApiKeys } from "../signing/keys.ts";
import { type Authenticate, createAuthenticator } from "./authenticate.ts";
import type { WebhooksOptions } from "./types.ts";

export interface Settings extends ClaimSettings {
  store: Store;
  authenticate: Authenticate;
  /** A key for one purpose from each API key, which it does not give away. */
  deriveKeys(purpose: string): [Buffer, ...Buffer[]];
  maxBodyBytes: number;
  timeoutMs: number;
  /** How long `close` and `stop` wait for work that ignores its time limit. */
  graceMs: number;
  queue: Queue | undefined;
}

/** How long UniBee keeps its delivery log, and so can send an event again. */
export const RESEND_WINDOW_MS: number = 60 * DAY_MS;

const OPTIONS: OptionNames<WebhooksOptions> = {
  apiKey: true,
  store: true,
  allowUnsigned: true,
  maxBodyBytes: true,
  timeoutMs: true,
  leaseMs: true,
  retentionMs: true,
  queue: true,
  logger: true,
};

export function resolveSettings(options: WebhooksOptions): Settings {
  const { apiKey, allowUnsigned = false, ...limits } = options ?? {};
  // The text "false" from an environment variable would otherwise turn it on.
  if (typeof allowUnsigned !== "boolean") throw configError("allowUnsigned must be true or false.");
  const timeoutMs = timerOption("timeoutMs", limits.timeoutMs ?? MINUTE_MS);
  const log = createLog(limits.logger);
  warnOfUnknownOptions("createWebhooks", options, OPTIONS, log);

  return {
    authenticate: createAuthenticator(apiKey, allowUnsigned),
    deriveKeys(purpose) {
      // The key is the message here. The other way round, the result would be a webhook's signature.
      const derive = (key: string) => createHmac("sha256", purpose).update(key).digest();
      const [first, ...older] = checkApiKeys(apiKey);
      return [derive(first), ...older.map(derive)];
    },
    maxBodyBytes: wholeNumberOption("maxBodyBytes", limits.maxBodyBytes ?? 5 * 1024 * 1024),
    timeoutMs,
    graceMs: Math.min(2 ** 31 - 1, Math.max(10_000, 2 * timeoutMs)),
    holdMs: Math.max(10 * MINUTE_MS, timeoutMs),
    leaseMs: timerOption("leaseMs", limits.leaseMs ?? 30_000),
    retentionMs: wholeNumberOption("retentionMs", limits.retentionMs ?? RESEND_WINDOW_MS),
    queue: checkQueue(limits.queue),
    log,
    store: guardStore(options.store),
  };
}
