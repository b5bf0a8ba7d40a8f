import type { Dashboard, DashboardAccess } from "@unibee-kit/core";
import { guardDashboard } from "@unibee-kit/core/node";
import { checkPath, type FromKoa } from "./context.ts";
import type { WebhookMiddleware } from "./webhooks.ts";

/**
 * Serves the dashboard to those whom `authorize` lets in. Give `path` for a bare `app.use`; under
 * a router, leave it out.
 *
 * @example
 * app.use(dashboardMiddleware(dashboard, { path: "/admin/billing", authorize: (ctx) => ctx.state.isAdmin }));
 */
export function dashboardMiddleware<KoaContext = FromKoa>(
  dashboard: Dashboard,
  options: DashboardAccess<KoaContext> & { path?: string },
): WebhookMiddleware {
  const answer = guardDashboard(dashboard, options);
  const path = checkPath(options.path);

  return async (context, next) => {
    if (path !== undefined && !`${context.path}/`.startsWith(`${path}/`)) return next();
    const parsed = () => (context.request as { body?: unknown }).body;
    const { status, headers, body } = await answer(context as KoaContext, context.req, parsed);
    context.status = status;
    for (const [name, value] of Object.entries(headers)) context.res.setHeader(name, value);
    context.body = body;
  };
}
