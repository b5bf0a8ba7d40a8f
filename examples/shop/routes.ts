// The SaaS: sign in, subscribe, use a paid page, and manage the subscription.
import { randomUUID } from "node:crypto";
import express, { type Request } from "express";
import { requireAccess } from "unibee-kit/express";
import type { Integration } from "./integration.ts";
import { accountPage, plansPage, reportsPage, show, signInPage } from "./pages.ts";
import type { Payments } from "./payments.ts";
import { PLANS } from "./plans.ts";
import { signIn, type User, userOf } from "./users.ts";

const signedIn = (request: Request) => userOf(request) as User;

export function shopRoutes({ subscriptions }: Integration, payments: Payments): express.Router {
  const routes = express.Router();

  routes.post("/sign-in", (request, response) => {
    const [name = "", email = ""] = [request.body?.name, request.body?.email].map((text) =>
      String(text ?? "").trim(),
    );
    if (!name || !/^\S+@\S+$/.test(email))
      return show(response, signInPage("Give a name and an email address."), 400);
    signIn(response, { name, email });
    response.redirect(303, "/");
  });

  routes.use((request, response, next) =>
    userOf(request) ? next() : show(response, signInPage(), 401),
  );

  routes.get("/", async (request, response) => {
    const user = signedIn(request);
    const [subscription] = (await subscriptions.access(user.id)).subscriptions;
    const awaited = PLANS.find(({ id }) => String(id) === request.query.awaiting);
    const isWaiting = awaited !== undefined && awaited.id !== subscription?.planId;
    if (!subscription && !isWaiting) return show(response, plansPage());
    show(response, accountPage(user, subscription, isWaiting, request.query.scheduled === "yes"));
  });

  routes.post("/plan", async (request, response) => {
    const { id, email } = signedIn(request);
    const planId = PLANS.find((plan) => String(plan.id) === request.body?.plan)?.id;
    if (!planId) return show(response, plansPage("Choose a plan."), 400);

    const purchase = { planId, gatewayId: payments.gatewayId };
    const { status, link } = (await subscriptions.access(id)).active
      ? await subscriptions.changePlan(id, purchase)
      : await subscriptions.checkout(id, { ...purchase, email });
    if (status === "scheduled") return response.redirect(303, "/?scheduled=yes");
    // A saved card is charged without the customer.
    response.redirect(303, link && !payments.savedCards.has(id) ? link : `/?awaiting=${planId}`);
  });

  // Where a checkout ends. With this sync, the customer never waits for a webhook.
  routes.get("/return", async (request, response) => {
    await subscriptions.sync(signedIn(request).id);
    response.redirect(303, "/");
  });

  routes.post("/cancel", async (request, response) => {
    await subscriptions.cancel(signedIn(request).id);
    response.redirect(303, "/");
  });

  routes.post("/resume", async (request, response) => {
    await subscriptions.resume(signedIn(request).id);
    response.redirect(303, "/");
  });

  const paying = requireAccess<Request, express.Response>(subscriptions, {
    user: (request) => userOf(request)?.id,
    onDenied(_request, response, denial) {
      if (denial.status === 503) throw denial.error;
      show(response, plansPage("Reports need a subscription."), denial.status);
    },
  });

  routes.all("/reports", paying, async (request: Request, response: express.Response) => {
    const { id } = signedIn(request);
    // The form carries its own id, so that a double click is counted once.
    const eventId = `${id}-${request.body?.exportId}`;
    const result =
      request.method === "POST"
        ? await subscriptions.recordUsage(id, { metric: "exports", eventId })
        : undefined;
    const { exports } = await subscriptions.usage(id);
    show(response, reportsPage(exports, result, randomUUID()));
  });

  return routes;
}
