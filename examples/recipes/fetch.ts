import { Hono } from "hono";
import type { Webhooks } from "unibee-kit";

// In a Next.js route file, the whole of it is: export const POST = webhooks.fetch;
export function createApp(webhooks: Webhooks) {
  return new Hono().post("/webhooks/unibee", (context) => webhooks.fetch(context.req.raw));
}
