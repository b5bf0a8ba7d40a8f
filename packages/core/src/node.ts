// What the Express and Koa adapters share: Node's own request and response. Loggers, APM agents
// and Lambda shims wrap both, so nothing here relies on what a method returns.
import type { IncomingMessage, ServerResponse } from "node:http";
import getRawBody from "raw-body";
import type { RawBody } from "./signing/webhook-signature.ts";
import { configError } from "./validation.ts";
import { ANSWERS, type Answer, TEXT_PLAIN } from "./webhooks/answers.ts";
import { RECEIVER, type Receiver } from "./webhooks/feature.ts";
import { isRawBody } from "./webhooks/read-body.ts";
import type { UnreadBody, Webhooks } from "./webhooks/types.ts";

export { createGuard, DENIAL_TEXTS, RETRY_AFTER_SECONDS } from "./subscriptions/guard.ts";

/** Long enough for a sender to read a 413 before the connection is reset under it. */
const LINGER_MS = 1000;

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

// Express changes each request's prototype, which makes every property slow to read. So the usual
// case comes first, and what raw-body checks anyway is looked at only after it has failed.
export async function readBody(
  request: IncomingMessage,
  { limit, length }: { limit: number; length: string | undefined },
  kept: () => unknown[],
): Promise<RawBody | UnreadBody> {
  // A small body often comes with its headers, and then needs neither listeners nor a copy.
  const size = Number(length);
  if (size > 0 && size <= limit && request.readableFlowing === null) {
    await undefined; // Lets the parser finish what it has in hand.
    if (request.readableLength === size) {
      const body = request.read();
      request.resume();
      return body;
    }
  }

  const bytes = kept().find(isRawBody);
  if (bytes !== undefined) return bytes;
  if (request.readableDidRead) {
    // Vercel's helpers read the body, and then replace `read` with one that gives it again.
    const again = Object.hasOwn(request, "read") && request.read();
    return isRawBody(again) ? again : { unread: "body_consumed" };
  }

  try {
    // Earlier middleware may have paused the stream, and raw-body would wait for ever.
    request.resume();
    return await getRawBody(request, { limit, length });
  } catch (error) {
    const { type } = error as { type?: string };
    if (type === "entity.too.large") return { unread: "too_large" };
    const consumed = type === "stream.encoding.set" || request.readableEnded;
    return { unread: consumed ? "body_consumed" : "aborted" };
  }
}

/** Has a `close()` that is under way wait for this answer, which other middleware may delay. */
export function holdCloseFor(webhooks: Webhooks, response: ServerResponse): void {
  const receiver = (webhooks as { [RECEIVER]?: Receiver })[RECEIVER];
  if (!receiver?.isClosing() || response.writableFinished) return;
  const sent = new Promise((resolve) => {
    response.once("finish", resolve);
    response.once("close", resolve);
  });
  void receiver.track(sent);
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
