import type { IncomingMessage, ServerResponse } from "node:http";
import type { Access, Denial, GuardOptions, Subscriptions } from "@unibee-kit/core";
import { createGuard } from "@unibee-kit/core/node";
import { type FromExpress, guardWith, type Next } from "./guard.ts";

export interface AccessOptions<Request = FromExpress, Response = FromExpress>
  extends GuardOptions<Request> {
  /** Answers in place of the plain 401, 402 or 503, for example with a redirect to your prices. */
  onDenied?(request: Request, response: Response, denial: Denial): unknown;
}

export interface AccessMiddleware {
  (request: IncomingMessage, response: ServerResponse, next: Next): void;
  /** From this one Express infers `res.locals.access` for the route's other handlers. */
  (
    request: IncomingMessage,
    response: ServerResponse & { locals: { access: Access } },
    next: Next,
  ): void;
}

/**
 * Lets in only users who have access, and puts it on `res.locals.access`. Others get 401 if nobody
 * is signed in, 402 if they have no access, and 503 if that cannot be told.
 *
 * @example
 * app.get("/reports", requireAccess(subscriptions, { user: (req) => req.user?.id }), showReports);
 */
export function requireAccess<Request = FromExpress, Response = FromExpress>(
  subscriptions: Pick<Subscriptions, "access">,
  options: AccessOptions<Request, Response>,
): AccessMiddleware {
  return guardWith(
    createGuard(subscriptions, options),
    options,
    ({ access }: { access: Access; denial?: undefined }, response) => {
      response.locals.access = access;
      return true;
    },
  );
}
