// app/webhooks/unibee/route.ts
import { createWebhooks, type Webhooks } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";

let webhooks: Webhooks | undefined;

// `next build` imports this file without your secrets, so the receiver is made on first use.
function getWebhooks(): Webhooks {
  if (webhooks) return webhooks;
  // On a serverless host, use the PostgreSQL or Redis store.
  webhooks = createWebhooks({ apiKey: process.env.UNIBEE_API_KEY, store: memoryStore() });
  webhooks.on("invoice.failed", ({ data }) => console.log(`Invoice ${data.invoiceId} has failed`));
  return webhooks;
}

export const POST = (request: Request) => getWebhooks().fetch(request);
