// The billing page and its buttons.
import express from "express";
import type { UniBee } from "unibee-kit";
import { billingPage, cancelNowPage } from "./billing-pages.ts";
import { show } from "./layout.ts";
import type { Payments } from "./payments.ts";
import { signedIn } from "./users.ts";

export function billingRoutes({ subscriptions }: UniBee, payments: Payments): express.Router {
  const routes = express.Router();

  // A checkout ends here too. It reads UniBee live, so the customer never waits for a webhook.
  routes.get("/", async (request, response) => {
    const user = signedIn(request);
    const billing = await subscriptions.billing(user.id);
    if (billing.invoices.length === 0) return response.redirect(303, "/plans");
    const { openInvoice } = billing;
    const isCharging =
      openInvoice !== undefined &&
      payments.savedCards.has(user.id) &&
      !payments.linkedInvoices.has(openInvoice.invoiceId);
    show(response, billingPage(user, billing, isCharging));
  });

  // The kit looks for the id among this user's own subscriptions, so it is safe to take from a form.
  routes.post("/cancel", async (request, response) => {
    const { id } = signedIn(request);
    const subscriptionId = String(request.body?.subscriptionId);
    // The page may be from before the grace period began, so the state is read again.
    const access = await subscriptions.sync(id);
    const subscription = access.subscriptions.find((one) => one.subscriptionId === subscriptionId);
    if (subscription?.state === "past_due" && request.body?.confirmed !== "yes")
      return show(response, cancelNowPage(subscription));
    await subscriptions.cancel(id, { subscriptionId });
    response.redirect(303, "/");
  });

  routes.post("/resume", async (request, response) => {
    const subscriptionId = String(request.body?.subscriptionId);
    await subscriptions.resume(signedIn(request).id, { subscriptionId });
    response.redirect(303, "/");
  });

  return routes;
}
