// What `requireQuota` decides, for any framework.
import { hasCode } from "../errors.ts";
import { configError } from "../input/validation.ts";
import { createLog } from "../logging/log.ts";
import { type GuardOptions, LOG, type WithLog } from "../subscriptions/guard.ts";
import { checkUse } from "./inputs.ts";
import type { Allowance, Hold, Meter } from "./types.ts";

export interface QuotaGuardOptions<Request>
  extends Pick<GuardOptions<Request>, "user" | "productId"> {
  metric: string;
  /** Default: 1. */
  value?: number | ((request: Request) => number | Promise<number>);
  /** For a metric that counts unique things. */
  uniqueId?(request: Request): string | Promise<string>;
  /** Longer than the route can take. Default: 10 minutes. */
  holdMs?: number;
}

export type QuotaDenial =
  | { status: 401; reason: "no_user" }
  | { status: 402; reason: "no_access"; quota: Allowance }
  | { status: 429; reason: "limit_reached"; quota: Allowance }
  | { status: 503; reason: "unavailable"; error: unknown };

export type QuotaDecision = { hold: Hold; denial?: undefined } | { denial: QuotaDenial };

const OPTIONS = ["user", "metric", "value", "uniqueId", "productId", "holdMs", "onDenied"];

export function createQuotaGuard<Request>(
  meter: Meter & WithLog,
  options: QuotaGuardOptions<Request>,
): (request: Request) => Promise<QuotaDecision> {
  if (typeof meter?.reserve !== "function" || typeof options?.user !== "function")
    throw configError(
      "Call requireQuota(meter, { user, metric }) with what createMeter() returned, and a function that gives the signed-in user's id.",
    );
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown)
    throw configError(`requireQuota has no option ${unknown}. It takes ${OPTIONS.join(", ")}.`);
  const { user: userOf, value: given, uniqueId: uniqueIdOf, metric, productId, holdMs } = options;
  checkUse(
    "requireQuota",
    { metric, productId, holdMs, value: typeof given === "function" ? 1 : given },
    "eventId",
  );
  const log = meter[LOG] ?? createLog();

  return async (request) => {
    const user = await userOf(request);
    if (user === undefined || user === null || user === "")
      return { denial: { status: 401, reason: "no_user" } };
    // A function that gives nothing must not count as 1.
    const value = typeof given === "function" ? ((await given(request)) ?? Number.NaN) : given;
    const uniqueId = uniqueIdOf && (await uniqueIdOf(request));
    try {
      const hold = await meter.reserve(user, { metric, value, uniqueId, productId, holdMs });
      if (hold.allowed) return { hold };
      if (hold.reason === "no_access")
        return { denial: { status: 402, reason: "no_access", quota: hold } };
      return { denial: { status: 429, reason: "limit_reached", quota: hold } };
    } catch (error) {
      // A fault in the app, and no outage.
      if (hasCode(error, "invalid_input")) throw error;
      log.throttled("error", "quota", "Requests get 503, because a user's usage cannot be read.", {
        err: error,
      });
      return { denial: { status: 503, reason: "unavailable", error } };
    }
  };
}
