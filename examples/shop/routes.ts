import { fileURLToPath } from "node:url";
import express, { type ErrorRequestHandler, type Response } from "express";
import { CheckoutExpiredError, UniBeeKitError } from "unibee-kit";
import type { Activity } from "unibee-kit/testing";
import type { Integration } from "./integration.ts";
import { accountPage, checkoutPage, homePage, messagePage, panelPage } from "./pages.ts";
import { PLANS } from "./plans.ts";

const show = (response: Response, page: unknown, status = 200) =>
  response.status(status).type("html").send(String(page));

export function shopRoutes(billing: Integration, activities: Activity[]): express.Router {
  const routes = express.Router().use(express.urlencoded(), (_request, response, next) => {
    // The checkout's address is its key, so it must not travel in a Referer.
    response.set({
      "content-security-policy": "default-src 'self'",
      "referrer-policy": "no-referrer",
    });
    next();
  });

  routes.get("/", (_request, response) => show(response, homePage()));
  routes.get("/panel", (_request, response) => show(response, panelPage(activities)));
  routes.get("/style.css", (_request, response) =>
    response.sendFile("style.css", { root: fileURLToPath(new URL(".", import.meta.url)) }),
  );

  routes.post("/subscribe", async (request, response) => {
    const [name = "", email = ""] = [request.body?.name, request.body?.email].map((text) =>
      String(text ?? "").trim(),
    );
    const plan = PLANS.find(({ id }) => String(id) === request.body?.plan);
    if (!plan || !name || !/^\S+@\S+$/.test(email)) {
      return show(response, homePage("Choose a plan, and give a name and an email address."), 400);
    }
    response.redirect(303, await billing.subscribe({ name, email }, plan));
  });

  routes.all("/checkout/:token", async (request, response) => {
    const checkout = await billing.openCheckout(request.params.token);
    const account = billing.accounts.get(checkout.subscriptionId);
    if (checkout.due) {
      if (request.method !== "POST") return show(response, checkoutPage(checkout, account));
      if (request.body?.giveUp) await billing.giveUp(checkout);
      else if (request.body?.card === "good") await billing.pay(checkout);
      // A decline is not reported, so that the customer can try another card.
      else return show(response, checkoutPage(checkout, account, true), 402);
    }
    response.redirect(303, `/account/${checkout.subscriptionId}`);
  });

  // A real shop has a login here. In this one, the subscription's id stands in for it.
  routes.get("/account/:id", (request, response, next) => {
    const account = billing.accounts.get(request.params.id);
    return account ? show(response, accountPage(account)) : next();
  });

  routes.post("/account/:id/refund", async (request, response, next) => {
    const account = billing.accounts.get(request.params.id);
    if (!account) return next();
    await billing.requestRefund(account);
    response.redirect(303, `/account/${account.subscriptionId}`);
  });

  const onError: ErrorRequestHandler = async (error, _request, response, _next) => {
    if (error instanceof CheckoutExpiredError) {
      await billing.renewLink(error.checkout);
      return show(
        response,
        messagePage("This link has expired", "Open the link in your invoice again."),
        410,
      );
    }
    if (error instanceof UniBeeKitError && error.code === "token_invalid") {
      return show(
        response,
        messagePage("This link is not valid", "It was altered or cut off. Nothing was charged."),
        403,
      );
    }
    console.error(error);
    show(
      response,
      messagePage("Something went wrong", "Go back and try again. You cannot be charged twice."),
      500,
    );
  };

  routes.use((_request, response) =>
    show(response, messagePage("Not found", "There is no such page."), 404),
  );
  return routes.use(onError);
}
