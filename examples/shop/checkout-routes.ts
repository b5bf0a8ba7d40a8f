// The page that UniBee sends a customer to, when `charge` has given it a link.
import express, { type ErrorRequestHandler } from "express";
import { CheckoutExpiredError, PaymentStatus, type UniBee, UniBeeKitError } from "unibee-kit";
import { messagePage, show } from "./layout.ts";
import { checkoutPage } from "./pages.ts";
import type { Payments } from "./payments.ts";

export function checkoutRoutes(billing: UniBee, payments: Payments): express.Router {
  const gateway = billing.gateway();
  const routes = express.Router();

  routes.all("/checkout/:token", async (request, response) => {
    // The address is the checkout's key, so it must not travel in a Referer.
    response.set("referrer-policy", "no-referrer");
    const checkout = await payments.tokens.verify(request.params.token);
    const { paymentId, amount, currency } = checkout;

    // A token proves what is owed. Only UniBee knows whether it still is.
    const { payment, user } = (await billing.client.payments.get({ paymentId })).paymentDetail;
    if (payment.status !== PaymentStatus.Pending) return response.redirect(303, "/");
    if (request.method !== "POST") return show(response, checkoutPage(checkout));

    if (request.body?.giveUp) {
      await gateway.reportPayment({ paymentId, status: "failed", failureReason: "card declined" });
      return response.redirect(303, "/");
    }

    // There is one key for each payment, so that a double click charges once.
    const idempotencyKey = `checkout-${paymentId}`;
    const card = String(request.body?.card);
    const charge = await payments.provider.charge({ amount, currency, idempotencyKey, card });
    // A decline is not reported, so that another card can be tried.
    if (charge.status !== "succeeded") return show(response, checkoutPage(checkout, true), 402);

    payments.savedCards.set(user?.externalUserId ?? "", card);
    await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: charge.id });
    response.redirect(303, "/");
  });

  const onBadLink: ErrorRequestHandler = async (error, _request, response, next) => {
    if (error instanceof CheckoutExpiredError) {
      const { checkout } = error;
      const newLink = await payments.link(checkout);
      await gateway.reportPayment({ paymentId: checkout.paymentId, ...newLink });
      const page = messagePage("This link has expired", "Open the link in your invoice again.");
      return show(response, page, 410);
    }
    if (!(error instanceof UniBeeKitError) || error.code !== "token_invalid") return next(error);
    const text = "It was altered or cut off. Nothing was charged.";
    show(response, messagePage("This link is not valid", text), 403);
  };
  return routes.use(onBadLink);
}
