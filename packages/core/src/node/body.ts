import type { IncomingMessage } from "node:http";
import getRawBody from "raw-body";
import type { RawBody } from "../signing/webhook-signature.ts";
import { isRawBody } from "../webhooks/read-body.ts";
import type { UnreadBody } from "../webhooks/types.ts";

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
