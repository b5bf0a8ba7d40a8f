import { Hono } from "hono";
import type { Webhooks } from "unibee-kit";

export function createApp(webhooks: Webhooks) {
  return new Hono().post("/webhooks/unibee", (context) => webhooks.fetch(context.req.raw));
}
