// What the Express and Koa adapters share: Node's own request and response.
import type { IncomingMessage, ServerResponse } from "node:http";
import getRawBody from "raw-body";
import type { RawBody } from "./signing/webhook-signature.ts";
import { configError } from "./validation.ts";
import { isRawBody } from "./webhooks/admit.ts";
import { ANSWERS, type Answer, TEXT_PLAIN } from "./webhooks/answers.ts";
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
  return webhooks.receive({
    headers: request.headers,
    body: kept.find(isRawBody) ?? ((maxBytes) => readBody(request, maxBytes)),
  });
}

async function readBody(request: IncomingMessage, limit: number): Promise<RawBody | UnreadBody> {
  if (request.readableEnded || request.readableDidRead || request.readableEncoding) {
    return { unread: "body_consumed" };
  }
  const length = request.headers["content-length"];
  if (Number(length) > limit) return { unread: "too_large" };
  try {
    const body = getRawBody(request, { limit, length });
    // Earlier middleware may have paused the stream, and raw-body would wait for ever.
    request.resume();
    return await body;
  } catch (error) {
    const tooLarge = (error as { type?: string }).type === "entity.too.large";
    return { unread: tooLarge ? "too_large" : "aborted" };
  }
}

/** Whether the rest of the request is unread, so that the connection cannot be used again. */
export function leavesBodyUnread(answer: Answer, request: IncomingMessage): boolean {
  return answer.status === ANSWERS.too_large.status && !request.readableEnded;
}

export function writeAnswer(answer: Answer, response: ServerResponse): void {
  if (response.headersSent) return;
  const headers = { "content-type": TEXT_PLAIN, "content-length": answer.body.length };
  if (!leavesBodyUnread(answer, response.req)) {
    response.writeHead(answer.status, headers).end(answer.body);
    return;
  }
  // Ending now would make Node read on, or reset the connection and lose the answer.
  response.writeHead(answer.status, { ...headers, connection: "close" }).write(answer.body);
  setTimeout(() => response.end(), LINGER_MS).unref();
}
