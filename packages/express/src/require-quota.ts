import type { IncomingMessage, ServerResponse } from "node:http";
import type { Hold, Meter, QuotaDenial, QuotaGuardOptions } from "@unibee-kit/core";
import { createQuotaGuard, endWithAnswer } from "@unibee-kit/core/node";
import { type FromExpress, guardWith, type Next } from "./guard.ts";

export interface QuotaOptions<Request = FromExpress, Response = FromExpress>
  extends QuotaGuardOptions<Request> {
  /** Answers in place of the plain 401, 402, 429 or 503. */
  onDenied?(request: Request, response: Response, denial: QuotaDenial): unknown;
}

export interface QuotaMiddleware {
  (request: IncomingMessage, response: ServerResponse, next: Next): void;
  /** From this one Express infers `res.locals.quota` for the route's other handlers. */
  (
    request: IncomingMessage,
    response: ServerResponse & { locals: { quota: Hold } },
    next: Next,
  ): void;
}

/**
 * Holds a unit while the route runs, and counts it if the answer is below 400. The hold is on
 * `res.locals.quota`, for a route that commits the real number itself.
 *
 * @example
 * app.post("/export", requireQuota(meter, { user: (req) => req.user?.id, metric: "exports" }), runExport);
 */
export function requireQuota<Request = FromExpress, Response = FromExpress>(
  meter: Meter,
  options: QuotaOptions<Request, Response>,
): QuotaMiddleware {
  return guardWith(
    createQuotaGuard(meter, options),
    options,
    ({ hold }: { hold: Hold; denial?: undefined }, response) => {
      response.locals.quota = hold;
      return endWithAnswer(hold, response) !== undefined;
    },
  );
}
