// What customers pay for: a page for subscribers, and exports up to a limit.
import express, { type Request } from "express";
import type { UniBee } from "unibee-kit";
import { requireAccess, requireQuota } from "unibee-kit/express";
import { show } from "./layout.ts";
import { exportsPage, needsPlanPage, reportsPage } from "./pages.ts";
import type { Payments } from "./payments.ts";
import { signedIn } from "./users.ts";

export function productRoutes(
  { subscriptions, meter }: UniBee,
  payments: Payments,
  origin: string,
): express.Router {
  const routes = express.Router();
  const user = (request: Request) => signedIn(request).id;

  const paying = requireAccess<Request, express.Response>(subscriptions, {
    user,
    onDenied(_request, response, denial) {
      if (denial.status === 503) throw denial.error;
      show(response, needsPlanPage, denial.status);
    },
  });
  routes.get("/reports", paying, (_request, response) => show(response, reportsPage));

  const quota = requireQuota<Request, express.Response>(meter, {
    user,
    metric: "exports",
    onDenied: (_request, response) => response.redirect(303, "/exports?refused"),
  });
  routes.post("/exports", quota, (_request, response) => response.redirect(303, "/exports"));

  routes.get("/exports", async (request, response) => {
    const usage = await meter.check(user(request), { metric: "exports" });
    const [present] = (await subscriptions.access(user(request))).subscriptions;
    const plan = (await subscriptions.plans()).find(({ planId }) => planId === present?.planId);
    const page = exportsPage({
      usage,
      topUps: plan?.topUps ?? [],
      isPastDue: present?.state === "past_due",
      wasRefused: "refused" in request.query,
    });
    show(response, page);
  });

  routes.post("/top-up", async (request, response) => {
    const id = user(request);
    const { link } = await subscriptions.topUp(id, {
      plan: request.body?.plan,
      orderId: request.body?.orderId,
      returnUrl: `${origin}/exports`,
    });
    // The billing page shows a saved card being charged.
    response.redirect(303, link && !payments.savedCards.has(id) ? link : "/");
  });

  return routes;
}
