// What the Express and Koa adapters share: Node's own request and response.
import type { IncomingMessage, ServerResponse } from "node:http";
import getRawBody from "raw-body";
import type { RawBody } from "./signing/webhook-signature.ts";
import { configError } from "./validation.ts";
import { ANSWERS, type Answer, TEXT_PLAIN } from "./webhooks/answers.ts";
import { isRawBody } from "./webhooks/read-body.ts";
import type { UnreadBody, Webhooks } from "./webhooks/types.ts";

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
  kept: unknown[],
): Promise<Answer> {
  const { headers } = request;
  return webhooks.receive({
    headers,
    body:
      kept.find(isRawBody) ??
      ((maxBytes) => readBody(request, maxBytes, headers["content-length"])),
  });
}

// Express changes each request's prototype, which makes every property slow to read. So what
// raw-body checks anyway is looked at only after it has failed.
async function readBody(
  request: IncomingMessage,
  limit: number,
  length: string | undefined,
): Promise<RawBody | UnreadBody> {
  if (request.readableDidRead) return { unread: "body_consumed" };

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

  try {
    // Earlier middleware may have paused the stream, and raw-body would wait for ever.
    return await getRawBody(request.resume(), { limit, length });
  } catch (error) {
    const { type } = error as { type?: string };
    if (type === "entity.too.large") return { unread: "too_large" };
    const consumed = type === "stream.encoding.set" || request.readableEnded;
    return { unread: consumed ? "body_consumed" : "aborted" };
  }
}

/** Whether the rest of the request is unread, so that the connection cannot be used again. */
export function leavesBodyUnread(answer: Answer, response: ServerResponse): boolean {
  return answer.status === ANSWERS.too_large.status && !response.req.readableEnded;
}

export function writeAnswer(answer: Answer, response: ServerResponse): void {
  if (response.headersSent) return;
  const headers = { "content-type": TEXT_PLAIN, "content-length": answer.body.length };
  if (!leavesBodyUnread(answer, response)) {
    response.writeHead(answer.status, headers).end(answer.body);
    return;
  }
  // Ending now would make Node read on, or reset the connection and lose the answer.
  response.writeHead(answer.status, { ...headers, connection: "close" }).write(answer.body);
  setTimeout(() => response.end(), LINGER_MS).unref();
}
