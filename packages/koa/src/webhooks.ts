import type { IncomingMessage, ServerResponse } from "node:http";
import type { Webhooks } from "@unibee-kit/core";
import { configError } from "@unibee-kit/core/internal";
import {
  checkReceiver,
  leavesBodyUnread,
  receiveRequest,
  writeAnswer,
} from "@unibee-kit/core/node";

/** The part of Koa's context that the middleware uses. */
interface Context {
  req: IncomingMessage;
  res: ServerResponse;
  request: object;
  method: string;
  path: string;
  status: number;
  type: string;
  body: unknown;
  respond?: boolean | undefined;
}

export type WebhookMiddleware = (
  context: Context,
  next: () => Promise<unknown>,
) => Promise<unknown>;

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
  if (path !== undefined && !String(path).startsWith("/")) {
    throw configError('path must start with "/", as in "/webhooks/unibee".');
  }
  const matches = (requested: string): boolean =>
    path === undefined || requested.replace(/\/$/, "") === path.replace(/\/$/, "");

  return async (context, next) => {
    if (context.method !== "POST" || !matches(context.path)) return next();

    const kept = [context.request, context.req].map((on) => (on as { rawBody?: unknown }).rawBody);
    const answer = await receiveRequest(webhooks, context.req, kept);
    if (context.res.headersSent || leavesBodyUnread(answer, context.res)) {
      context.respond = false;
      return writeAnswer(answer, context.res);
    }
    context.status = answer.status;
    context.type = "text/plain";
    context.body = answer.body;
  };
}
