// The pricing page and the billing page. Each route makes one call to the kit.
import express, { type ErrorRequestHandler, type Request } from "express";
import { UniBeeKitError } from "unibee-kit";
import { billingPage, plansPage, quotePage } from "./billing-pages.ts";
import type { Integration } from "./integration.ts";
import { messagePage, show } from "./pages.ts";
import type { Payments } from "./payments.ts";
import { signedIn } from "./users.ts";

export type Order = ReturnType<typeof orderIn>;

/** The kit checks each field, so nothing here has to. */
const orderIn = ({ body = {} }: Request) => ({
  planId: Number(body.planId),
  quantity: Number(body.quantity),
  discountCode: String(body.discountCode ?? "").trim() || undefined,
});

/** What the customer can put right by themselves. */
const EXPLANATIONS: Record<string, string> = {
  invalid_input: "Choose a plan and a number of seats.",
  price_changed: "The price has changed. Please look at it again.",
  token_expired: "That price is too old. Please look at it again.",
  token_invalid: "That price was for another order.",
  payment_pending: "A payment of yours is on its way. Try again once it has arrived.",
  change_scheduled: "Your subscription is about to change or end, so this cannot be done now.",
  already_subscribed: "You have a subscription already.",
};

const explain: ErrorRequestHandler = (error, _request, response, next) => {
  if (!(error instanceof UniBeeKitError)) return next(error);
  const text = error.code === "invalid_discount" ? error.unibeeMessage : EXPLANATIONS[error.code];
  if (!text) return next(error);
  show(response, messagePage("Nothing was changed", text), 400);
};

export function billingRoutes({ subscriptions }: Integration, payments: Payments): express.Router {
  const routes = express.Router();

  routes.get("/plans", async (_request, response) => {
    show(response, plansPage(await subscriptions.plans()));
  });

  routes.post("/quote", async (request, response) => {
    const order = orderIn(request);
    const quote = await subscriptions.quote(signedIn(request).id, order);
    show(response, quotePage(order, quote, request.body[`nameOf${order.planId}`]));
  });

  routes.post("/buy", async (request, response) => {
    const { id, email } = signedIn(request);
    const order = { ...orderIn(request), quote: String(request.body?.quote) };
    const { link } = await (request.body?.action === "changePlan"
      ? subscriptions.changePlan(id, order)
      : subscriptions.checkout(id, { ...order, email }));
    // A saved card is charged without the customer.
    response.redirect(303, link && !payments.savedCards.has(id) ? link : "/");
  });

  // A checkout ends here too. It reads UniBee live, so the customer never waits for a webhook.
  routes.get("/", async (request, response) => {
    const user = signedIn(request);
    const billing = await subscriptions.billing(user.id);
    if (billing.invoices.length === 0) return response.redirect(303, "/plans");
    show(response, billingPage(user, billing, payments.savedCards.has(user.id)));
  });

  routes.post("/cancel", async (request, response) => {
    await subscriptions.cancel(signedIn(request).id);
    response.redirect(303, "/");
  });

  routes.post("/resume", async (request, response) => {
    await subscriptions.resume(signedIn(request).id);
    response.redirect(303, "/");
  });

  return routes.use(explain);
}
