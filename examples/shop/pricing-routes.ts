// From the pricing page to the purchase. Anyone can see plans and prices.
import express, { type Request, type Response } from "express";
import type { UniBee } from "unibee-kit";
import { explain } from "./explain.ts";
import { show } from "./layout.ts";
import { type Order, orderIn } from "./order.ts";
import type { Payments } from "./payments.ts";
import { findPlan, plansPage, quotePage } from "./pricing-pages.ts";
import { requireUser } from "./sign-in-routes.ts";
import { signedIn, userOf } from "./users.ts";

export function pricingRoutes(
  { subscriptions }: UniBee,
  payments: Payments,
  origin: string,
): express.Router {
  const routes = express.Router();

  async function presentSubscription(request: Request, { subscriptionId }: Order) {
    const user = userOf(request);
    const own = user ? (await subscriptions.access(user.id)).subscriptions : [];
    return own.find((one) => one.subscriptionId === subscriptionId) ?? own[0];
  }

  /** After a mistake, the form comes back as it was filled in. */
  async function showPlans(request: Request, response: Response, order: Order, problem?: string) {
    const plans = await subscriptions.plans();
    const present = await presentSubscription(request, order);
    show(response, plansPage({ plans, present, order, problem }), problem ? 400 : 200);
  }

  routes.get("/plans", (request, response) => showPlans(request, response, orderIn(request.query)));

  routes.get("/quote", async (request, response) => {
    const order = orderIn(request.query);
    const user = userOf(request);
    try {
      const quote = await subscriptions.quote(user?.id, order);
      const plan = findPlan(await subscriptions.plans(), order);
      const present = await presentSubscription(request, order);
      const isSame = present?.planId === plan?.planId && present?.quantity === order.quantity;
      if (isSame && !quote.replaces)
        return await showPlans(request, response, order, "You have that plan already.");
      const planName = plan?.planName;
      show(response, quotePage(order, quote, { planName, isSignedIn: user !== undefined }));
    } catch (error) {
      await showPlans(request, response, order, explain(error));
    }
  });

  routes.post("/buy", requireUser, async (request, response) => {
    const { id, email } = signedIn(request);
    const order = orderIn(request.body);
    const { subscriptionId, ...items } = order;
    const purchase = { ...items, quote: String(request.body?.quote), returnUrl: origin };
    try {
      const { link } = await (request.body?.action === "changePlan"
        ? subscriptions.changePlan(id, { ...purchase, subscriptionId })
        : subscriptions.checkout(id, { ...purchase, email }));
      // A saved card is charged without the customer.
      response.redirect(303, link && !payments.savedCards.has(id) ? link : "/");
    } catch (error) {
      await showPlans(request, response, order, explain(error));
    }
  });

  return routes;
}
