// What the guards of Express and Koa do to Node's own response.
import type { ServerResponse } from "node:http";
import type { QuotaDenial } from "../meter/quota-guard.ts";
import type { Denial } from "../subscriptions/guard.ts";
import type { Answer } from "../webhooks/answers.ts";

export type AnyDenial = Denial | QuotaDenial;

const TEXTS: Record<AnyDenial["reason"], string> = {
  no_user: "Sign in first.",
  no_access: "This needs a subscription.",
  limit_reached: "You have reached your plan's limit.",
  unavailable: "Your subscription cannot be checked just now. Try again shortly.",
};

/** What a guard lets through is for one user. `express.static` and `koa-send` keep this header. */
export function keepPrivate(response: ServerResponse): void {
  const given = response.getHeader("cache-control");
  if (response.headersSent || (given && /private|no-store/i.test(String(given)))) return;
  response.setHeader("cache-control", "private");
}

/** Also says when to come back. */
export function denialAnswer(denial: AnyDenial, response: ServerResponse): Answer {
  let seconds = denial.status === 503 ? 5 : undefined;
  // A period that is overdue restarts when it is paid.
  if (denial.status === 429)
    seconds = Math.max(60, Math.ceil((Number(denial.quota.resetsAt) - Date.now()) / 1000));
  if (seconds && !response.headersSent) response.setHeader("retry-after", String(seconds));
  return { status: denial.status, body: TEXTS[denial.reason] };
}
