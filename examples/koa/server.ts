import Koa from "koa";
import { webhookMiddleware } from "unibee-kit/koa";
import { memoryStore } from "unibee-kit/memory";
import { createBilling } from "../billing.ts";

const port = Number(process.env.PORT ?? 3000);
const url = `http://127.0.0.1:${port}/webhooks/unibee`;
const { webhooks } = createBilling({ url, store: memoryStore() });

const app = new Koa();
app.use(webhookMiddleware(webhooks, { path: "/webhooks/unibee" }));
app.use((context) => {
  if (context.path === "/") context.body = "Your app";
});

app.listen(port, "127.0.0.1", () => {
  console.log(`Listening on ${url}`);
});
