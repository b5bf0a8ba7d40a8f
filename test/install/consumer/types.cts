import { createWebhooks } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";

const webhooks = createWebhooks({ apiKey: "key", store: memoryStore() });
webhooks.on("refund.created", (event) => event.data.refund.refundAmount satisfies number);
// @ts-expect-error a misspelt name
webhooks.on("refund.craeted", () => {});
