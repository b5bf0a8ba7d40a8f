import type { IncomingMessage, ServerResponse } from "node:http";
import type { Access, Denial, GuardOptions, Subscriptions } from "@unibee-kit/core";
import { createGuard, DENIAL_TEXTS, RETRY_AFTER_SECONDS, writeAnswer } from "@unibee-kit/core/node";

// biome-ignore lint/suspicious/noExplicitAny: Express's types are optional, so they are not named here.
export type FromExpress = any;

export interface AccessOptions<Request = FromExpress, Response = FromExpress>
  extends GuardOptions<Request> {
  /** Answers in place of the plain 401, 402 or 503, for example with a redirect to your prices. */
  onDenied?(request: Request, response: Response, denial: Denial): unknown;
}

type Next = (error?: unknown) => void;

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
  subscriptions: Subscriptions,
  options: AccessOptions<Request, Response>,
): AccessMiddleware {
  const decide = createGuard(subscriptions, options);

  async function isLetIn(
    request: IncomingMessage,
    response: ServerResponse & { locals?: { access?: Access } },
  ) {
    const decision = await decide(request as Request);
    const { denial } = decision;
    if (!denial) {
      response.locals ??= {};
      response.locals.access = decision.access;
    } else if (options.onDenied) {
      // Set first, so that an `onDenied` that gives only a body does not answer 200.
      response.statusCode = denial.status;
      await options.onDenied(request as Request, response as Response, denial);
    } else if (!response.headersSent) {
      if (denial.status === 503) response.setHeader("retry-after", RETRY_AFTER_SECONDS);
      writeAnswer({ status: denial.status, body: DENIAL_TEXTS[denial.reason] }, request, response);
    }
    return !denial;
  }

  return (request: IncomingMessage, response: ServerResponse, next: Next) => {
    isLetIn(request, response).then(
      (yes) => yes && next(),
      // Express takes a falsy value, or "route", for leave to go on.
      (error) => next(error && typeof error === "object" ? error : new Error(String(error))),
    );
  };
}
