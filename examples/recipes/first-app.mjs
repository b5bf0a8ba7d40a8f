import express from "express";
import { createUniBee } from "unibee-kit";
import { requireAccess, webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";

const port = Number(process.env.PORT ?? 3000);
const origin = `http://127.0.0.1:${port}`;
const unibee = await createSimulator({ realTime: true });

const billing = createUniBee({
  apiKey: unibee.apiKey,
  baseUrl: unibee.url,
  store: memoryStore(),
  url: `${origin}/webhooks/unibee`,
});
const { subscriptions } = billing;

// This stands for your sign-in. In a real app, never take the user from the request's query.
const user = (req) => req.query.user;

const app = express();
app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));

app.post("/subscribe", async (req, res) => {
  const { link } = await subscriptions.checkout(user(req), {
    plan: "team",
    email: `${user(req)}@example.com`,
    returnUrl: `${origin}/return`,
  });
  // With UniBee itself, you send the customer to pay: res.redirect(303, link ?? "/return").
  if (link) await unibee.markInvoicePaid(link.split("/").at(-1));
  res.redirect(303, `/return?user=${encodeURIComponent(user(req))}`);
});

app.get("/return", async (req, res) => {
  const { active } = await subscriptions.sync(user(req));
  res.send(active ? "Thank you.\n" : "Your payment is on its way.\n");
});

app.get("/reports", requireAccess(subscriptions, { user }), (_req, res) => {
  res.json({ plan: res.locals.access.subscriptions[0].planName });
});

app.listen(port, "127.0.0.1", () => console.log(`Listening on ${origin}`));
await billing.start();
