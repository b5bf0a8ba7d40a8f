import express from "express";
import { createUniBee } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { acmeHandlers } from "./handlers.mjs";

const { env } = process;
const billing = createUniBee({
  apiKey: env.UNIBEE_API_KEY,
  baseUrl: env.UNIBEE_BASE_URL,
  store: memoryStore(), // Real money needs a store that outlasts a restart.
  url: `${env.PUBLIC_URL}/webhooks/unibee`,
  gateways: [
    {
      gatewayId: Number(env.UNIBEE_GATEWAY_ID),
      gatewayKey: env.UNIBEE_GATEWAY_KEY,
      ...acmeHandlers(env.ACME_URL),
    },
  ],
  onProblem: ({ code, message }) => console.error(`Someone must look at ${code}: ${message}`),
});

const app = express();
app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
app.post("/webhooks/acme", express.json(), async (request, response) => {
  await billing.gateway().refresh({ externalTransactionId: request.body?.id });
  response.end();
});
app.listen(env.PORT ?? 3000, env.HOST ?? "127.0.0.1", () => billing.start());
