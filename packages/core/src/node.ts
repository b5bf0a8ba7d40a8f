// What the Express and Koa adapters share: Node's own request and response. Loggers, APM agents
// and Lambda shims wrap both, so nothing here relies on what a method returns.

import type { IncomingMessage, ServerResponse } from "node:http";
import { configError } from "./input/validation.ts";
import { readBody } from "./node/body.ts";
import { waitAtMost } from "./runtime/timing.ts";
import { ANSWERS, type Answer, TEXT_PLAIN } from "./webhooks/answers.ts";
import { RECEIVER, type Receiver } from "./webhooks/feature.ts";
import type { Webhooks } from "./webhooks/types.ts";

export { createQuotaGuard } from "./meter/quota-guard.ts";
export { guardDashboard } from "./node/dashboard.ts";
export { endWithAnswer } from "./node/end-with-answer.ts";
export { type AnyDenial, denialAnswer, keepPrivate } from "./node/guards.ts";
export { createGuard } from "./subscriptions/guard.ts";

/** Long enough for a sender to read a 413 before the connection is reset under it. */
const LINGER_MS = 1000;

const SENDING_MS = 5000;

export function checkReceiver(webhooks: Webhooks): void {
  if (typeof webhooks?.receive === "function") return;
  throw configError("Call webhookMiddleware(webhooks) with what createWebhooks() returned.");
}

/** `kept` lists the places where a body parser may have left the bytes. */
export function receiveRequest(
  webhooks: Webhooks,
  request: IncomingMessage,
  kept: () => unknown[],
): Promise<Answer> {
  const { headers } = request;
  return webhooks.receive({
    headers,
    body: (limit) => readBody(request, { limit, length: headers["content-length"] }, kept),
  });
}

/** Has a `close()` that is under way wait for this answer, which other middleware may delay. */
export function holdCloseFor(webhooks: Webhooks, response: ServerResponse): void {
  const receiver = (webhooks as { [RECEIVER]?: Receiver })[RECEIVER];
  if (!receiver?.isClosing() || response.writableFinished || response.destroyed) return;
  const sent = new Promise((resolve) => {
    response.once("finish", resolve);
    response.once("close", resolve);
  });
  // A wrapped response may never say that it has ended.
  void receiver.track(waitAtMost<unknown>(SENDING_MS, sent, () => {}));
}

/** Whether the rest of the request is unread, so that the connection cannot be used again. */
export function leavesBodyUnread(answer: Answer, request: IncomingMessage): boolean {
  return answer.status === ANSWERS.too_large.status && !request.readableEnded;
}

export function writeAnswer(
  answer: Answer,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  if (response.headersSent) return;
  const headers = { "content-type": TEXT_PLAIN, "content-length": answer.body.length };
  if (!leavesBodyUnread(answer, request)) {
    response.writeHead(answer.status, headers);
    response.end(answer.body);
    return;
  }
  // Ending now would make Node read on, or reset the connection and lose the answer.
  response.writeHead(answer.status, { ...headers, connection: "close" });
  response.write(answer.body);
  setTimeout(() => response.end(), LINGER_MS).unref();
}
