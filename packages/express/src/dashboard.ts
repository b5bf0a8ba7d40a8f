import type { Dashboard, DashboardAccess } from "@unibee-kit/core";
import { guardDashboard } from "@unibee-kit/core/node";
import type { FromExpress } from "./guard.ts";
import type { WebhookMiddleware } from "./webhooks.ts";

/**
 * Serves the dashboard under any path, to those whom `authorize` lets in.
 *
 * @example
 * app.use("/admin/billing", dashboardMiddleware(dashboard, { authorize: (req) => req.user?.isAdmin === true }));
 */
export function dashboardMiddleware<Request = FromExpress>(
  dashboard: Dashboard,
  options: DashboardAccess<Request>,
): WebhookMiddleware {
  const answer = guardDashboard(dashboard, options);
  return (request, response, next) => {
    answer(request as Request, request, () => (request as { body?: unknown }).body)
      .then(({ status, headers, body }) => {
        // `authorize` may have answered by itself, with a redirect to a sign-in page.
        if (response.headersSent) return;
        response.writeHead(status, headers);
        response.end(body);
      })
      .catch(next);
  };
}
