import type { Webhooks } from "@unibee-kit/core";
import {
  checkReceiver,
  holdCloseFor,
  leavesBodyUnread,
  receiveRequest,
  writeAnswer,
} from "@unibee-kit/core/node";
import { type Context, checkPath, type Next } from "./context.ts";

type Kept = { rawBody?: unknown; body?: { [key: symbol]: unknown } };

/** Where koa-body 4 and 6 keep the bytes, given `includeUnparsed`. */
const UNPARSED = Symbol.for("unparsedBody");

export type WebhookMiddleware = (context: Context, next: Next) => Promise<unknown>;

/**
 * Receives UniBee's webhooks in Koa 2 or 3. Give `path` for a bare `app.use`; under a router,
 * leave it out.
 *
 * @example
 * app.use(webhookMiddleware(webhooks, { path: "/webhooks/unibee" }));
 */
export function webhookMiddleware(
  webhooks: Webhooks,
  { path }: { path?: string } = {},
): WebhookMiddleware {
  checkReceiver(webhooks);
  const route = checkPath(path);
  const matches = (requested: string): boolean =>
    route === undefined || requested.replace(/\/$/, "") === route;

  return async (context, next) => {
    if (context.method !== "POST" || !matches(context.path)) return next();

    const answer = await receiveRequest(webhooks, context.req, () => keptBy(context));
    holdCloseFor(webhooks, context.res);
    if (context.res.headersSent || leavesBodyUnread(answer, context.req)) {
      context.respond = false;
      return writeAnswer(answer, context.req, context.res);
    }
    context.status = answer.status;
    context.type = "text/plain";
    context.body = answer.body;
  };
}

function keptBy({ request, req }: Context): unknown[] {
  const { rawBody, body } = request as Kept;
  return [rawBody, body?.[UNPARSED], (req as Kept).rawBody, body];
}
