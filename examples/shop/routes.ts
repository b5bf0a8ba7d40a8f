// The SaaS: sign in, and use a paid page.
import express, { type Request } from "express";
import { requireAccess, requireQuota } from "unibee-kit/express";
import { billingRoutes } from "./billing-routes.ts";
import type { Integration } from "./integration.ts";
import { exportsPage, needsPlanPage, reportsPage, show, signInPage } from "./pages.ts";
import type { Payments } from "./payments.ts";
import { signedIn, signIn, userOf } from "./users.ts";

export function shopRoutes(integration: Integration, payments: Payments): express.Router {
  const { subscriptions, meter } = integration;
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

  routes.get("/reports", paying, (_request, response) => show(response, reportsPage()));

  const quota = requireQuota<Request, express.Response>(meter, {
    user: (request) => signedIn(request).id,
    metric: "exports",
    onDenied: (_request, response) => response.redirect(303, "/exports?refused"),
  });
  routes.post("/exports", quota, (_request, response) => response.redirect(303, "/exports"));
  routes.get("/exports", async (request, response) => {
    const usage = await meter.check(signedIn(request).id, { metric: "exports" });
    show(response, exportsPage(usage, "refused" in request.query));
  });

  return routes;
}
