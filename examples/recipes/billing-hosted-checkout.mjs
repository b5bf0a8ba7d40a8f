import express from "express";
import { createUniBee } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";

const port = Number(process.env.PORT ?? 3000);
const origin = `http://127.0.0.1:${port}`;
const app = express();

// This stands for your provider: its checkout sessions, and the page that a customer pays at.
const sessions = [];
const sessionOf = (id) => sessions.find((session) => session.id === id);
app.get("/provider/:id", (req, res) => {
  const { id, amountDecimal, currency } = sessionOf(req.params.id);
  res.type("text").send(`Pay ${amountDecimal} ${currency} for session ${id}.\n`);
});
app.post("/provider/:id/pay", async (req, res) => {
  const session = sessionOf(req.params.id);
  if (session.status === "open") session.status = "paid";
  await fetch(`${origin}/webhooks/provider?id=${session.id}`, { method: "POST" });
  res.type("text").send(`The session is ${session.status}.\n`);
});

function resultOf({ id: externalTransactionId, status }) {
  if (status === "paid") return { status: "paid", externalTransactionId };
  if (status === "expired") return { status: "failed", externalTransactionId };
  const paymentLink = `${origin}/provider/${externalTransactionId}`;
  return { status: "redirect", externalTransactionId, paymentLink };
}

const handlers = {
  // With a real provider, pass the request's `idempotencyKey` and `returnUrl` on as well.
  charge({ paymentId, amountDecimal, currency }) {
    const id = `s${sessions.length + 1}`;
    sessions.push({ id, paymentId, amountDecimal, currency, status: "open" });
    return resultOf(sessionOf(id));
  },
  lookup({ paymentId }) {
    const session = sessions.find((one) => one.paymentId === paymentId);
    return session ? resultOf(session) : { status: "not_found" };
  },
  cancelLink({ externalTransactionId }) {
    const session = sessionOf(externalTransactionId);
    if (session.status === "open") session.status = "expired";
  },
};

const unibee = await createSimulator({ realTime: true });
const billing = createUniBee({
  apiKey: unibee.apiKey,
  baseUrl: unibee.url,
  store: memoryStore(),
  url: `${origin}/webhooks/unibee`,
  gateways: [{ gatewayId: unibee.gatewayId, gatewayKey: unibee.gatewayKey, ...handlers }],
});

app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
app.post("/webhooks/provider", async (req, res) => {
  await billing.gateway().refresh({ externalTransactionId: req.query.id });
  res.end();
});

// In a real app, the user comes from your sign-in.
app.post("/subscribe", async (_req, res) => {
  const order = { plan: "team", email: "u1@example.com", returnUrl: `${origin}/return` };
  const { link } = await billing.subscriptions.checkout("u1", order);
  // A browser waits at UniBee's page until `charge` has given a link. curl cannot, so this does.
  await unibee.settle();
  res.redirect(303, link ?? "/return");
});
app.get("/return", async (_req, res) => {
  const { active } = await billing.subscriptions.sync("u1");
  res.send(active ? "Thank you.\n" : "Your payment has not arrived yet.\n");
});

app.listen(port, "127.0.0.1", async () => {
  // One pass of the reconciler registers the webhook route, so that the first payment is not missed.
  await billing.reconciler.run();
  await billing.start();
  console.log(`Listening on ${origin}`);
});
