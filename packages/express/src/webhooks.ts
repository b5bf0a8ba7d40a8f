import type { IncomingMessage, ServerResponse } from "node:http";
import type { Webhooks } from "@unibee-kit/core";
import { checkReceiver, holdCloseFor, receiveRequest, writeAnswer } from "@unibee-kit/core/node";

export type WebhookMiddleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error: unknown) => void,
) => void;

/**
 * Receives UniBee's webhooks in Express 4 or 5.
 *
 * @example
 * app.post("/webhooks/unibee", webhookMiddleware(webhooks));
 */
export function webhookMiddleware(webhooks: Webhooks): WebhookMiddleware {
  checkReceiver(webhooks);
  return (request, response, next) => {
    const parsed = request as { rawBody?: unknown; body?: unknown };
    receiveRequest(webhooks, request, () => [parsed.rawBody, parsed.body])
      .then((answer) => {
        holdCloseFor(webhooks, response);
        writeAnswer(answer, request, response);
      })
      .catch(next);
  };
}

/**
 * Keeps the bytes that the signature covers when a JSON parser runs before the webhook route.
 *
 * @example
 * app.use(express.json({ verify: keepRawBody, limit: "5mb" }));
 */
export function keepRawBody(request: IncomingMessage, _response: unknown, bytes: Buffer): void {
  Object.assign(request, { rawBody: bytes });
}
