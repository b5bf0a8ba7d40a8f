// The SaaS: sign in, and use a paid page.
import { randomUUID } from "node:crypto";
import express, { type Request } from "express";
import { requireAccess } from "unibee-kit/express";
import { billingRoutes } from "./billing-routes.ts";
import type { Integration } from "./integration.ts";
import { needsPlanPage, reportsPage, show, signInPage } from "./pages.ts";
import type { Payments } from "./payments.ts";
import { signedIn, signIn, userOf } from "./users.ts";

export function shopRoutes(integration: Integration, payments: Payments): express.Router {
  const { subscriptions } = integration;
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

  routes.use(billingRoutes(integration, payments));

  const paying = requireAccess<Request, express.Response>(subscriptions, {
    user: (request) => userOf(request)?.id,
    onDenied(_request, response, denial) {
      if (denial.status === 503) throw denial.error;
      show(response, needsPlanPage(), denial.status);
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
