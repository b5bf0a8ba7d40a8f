// What `requireAccess` and `requireQuota` share.
import type { IncomingMessage, ServerResponse } from "node:http";
import { type AnyDenial, denialAnswer, keepPrivate, writeAnswer } from "@unibee-kit/core/node";

// biome-ignore lint/suspicious/noExplicitAny: Express's types are optional, so they are not named here.
export type FromExpress = any;
export type Next = (error?: unknown) => void;
type WithLocals = ServerResponse & { locals: Record<string, unknown> };

/** `letIn` gives whether the route should run. */
export function guardWith<
  Request,
  Response,
  Denial extends AnyDenial,
  Pass extends { denial?: undefined },
>(
  decide: (request: Request) => Promise<Pass | { denial: Denial }>,
  options: { onDenied?(request: Request, response: Response, denial: Denial): unknown },
  letIn: (pass: Pass, response: WithLocals) => boolean,
): (request: IncomingMessage, response: ServerResponse, next: Next) => void {
  async function isLetIn(request: IncomingMessage, response: WithLocals): Promise<boolean> {
    const decision = await decide(request as Request);
    keepPrivate(response);
    const { denial } = decision;
    if (!denial) {
      response.locals ??= {};
      return letIn(decision as Pass, response);
    }
    if (response.headersSent && !options.onDenied) return false;
    const answer = denialAnswer(denial, response);
    // Set first, so that an `onDenied` that gives only a body does not answer 200.
    response.statusCode = denial.status;
    if (options.onDenied) await options.onDenied(request as Request, response as Response, denial);
    else writeAnswer(answer, request, response);
    return false;
  }

  return (request, response, next) => {
    isLetIn(request, response as WithLocals).then(
      (yes) => yes && next(),
      // Express takes a falsy value, or "route", for leave to go on.
      (error) => next(error && typeof error === "object" ? error : new Error(String(error))),
    );
  };
}
