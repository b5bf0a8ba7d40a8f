import { type Answer, TEXT_PLAIN } from "./answers.ts";
import type { Delivery, UnreadBody } from "./types.ts";

export async function answerFetchRequest(
  receive: (delivery: Delivery) => Promise<Answer>,
  request: Request,
): Promise<Response> {
  const { status, body } = await receive({
    headers: request.headers,
    body: (maxBytes) => readBody(request, maxBytes),
  });
  return new Response(body, { status, headers: { "content-type": TEXT_PLAIN } });
}

async function readBody(request: Request, maxBytes: number): Promise<Uint8Array | UnreadBody> {
  if (request.bodyUsed || request.body?.locked) return { unread: "body_consumed" };
  if (Number(request.headers.get("content-length")) > maxBytes) return { unread: "too_large" };

  const chunks: Uint8Array[] = [];
  let size = 0;
  // Cancelling would close the connection before the 413 is written.
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.byteLength;
    if (size > maxBytes) return { unread: "too_large" };
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}
