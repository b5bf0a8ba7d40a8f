// The page that UniBee sends a customer to, when `charge` has given it a link.
import express, { type ErrorRequestHandler } from "express";
import { CheckoutExpiredError, UniBeeKitError } from "unibee-kit";
import { checkoutPage, messagePage, show } from "./pages.ts";
import type { Payments } from "./payments.ts";

export function checkoutRoutes(payments: Payments): express.Router {
  const routes = express.Router().all("/checkout/:token", async (request, response) => {
    // The address is the checkout's key, so it must not travel in a Referer.
    response.set("referrer-policy", "no-referrer");
    const checkout = await payments.openCheckout(request.params.token);
    if (checkout.isDue) {
      if (request.method !== "POST") return show(response, checkoutPage(checkout));
      if (request.body?.giveUp) await payments.giveUp(checkout);
      else if (!(await payments.pay(checkout, String(request.body?.card))))
        return show(response, checkoutPage(checkout, true), 402);
    }
    response.redirect(303, "/");
  });

  const onBadLink: ErrorRequestHandler = async (error, _request, response, next) => {
    if (error instanceof CheckoutExpiredError) {
      await payments.renewLink(error.checkout);
      const page = messagePage("This link has expired", "Open the link in your invoice again.");
      return show(response, page, 410);
    }
    if (!(error instanceof UniBeeKitError) || error.code !== "token_invalid") return next(error);
    const text = "It was altered or cut off. Nothing was charged.";
    show(response, messagePage("This link is not valid", text), 403);
  };
  return routes.use(onBadLink);
}
