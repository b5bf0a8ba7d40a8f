import express from "express";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createBilling } from "../billing.ts";

const port = Number(process.env.PORT ?? 3000);
const url = `http://127.0.0.1:${port}/webhooks/unibee`;
const { webhooks } = createBilling({ url, store: memoryStore() });

const app = express();
// Ahead of the JSON parser, because the signature covers the raw bytes.
app.post("/webhooks/unibee", webhookMiddleware(webhooks));
app.use(express.json());
app.get("/", (_request, response) => response.send("Your app"));

app.listen(port, "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on ${url}`);
});
