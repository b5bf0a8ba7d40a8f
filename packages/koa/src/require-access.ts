import type { Access, Denial, GuardOptions, Subscriptions } from "@unibee-kit/core";
import { createGuard, keepPrivate } from "@unibee-kit/core/node";
import type { Context, FromKoa, Next } from "./context.ts";
import { refuse } from "./guard.ts";

export interface AccessOptions<KoaContext = FromKoa> extends GuardOptions<KoaContext> {
  /** Answers in place of the plain 401, 402 or 503, for example with a redirect to your prices. */
  onDenied?(context: KoaContext, denial: Denial): unknown;
}

export interface AccessMiddleware {
  (context: Context & { state: object }, next: Next): Promise<unknown>;
  /** From this one Koa infers `ctx.state.access` for the middleware that follows. */
  (context: Context & { state: { access: Access } }, next: Next): Promise<unknown>;
}

/**
 * Lets in only users who have access, and puts it on `ctx.state.access`. Others get 401 if nobody
 * is signed in, 402 if they have no access, and 503 if that cannot be told.
 *
 * @example
 * router.get("/reports", requireAccess(subscriptions, { user: (ctx) => ctx.state.user?.id }), showReports);
 */
export function requireAccess<KoaContext = FromKoa>(
  subscriptions: Pick<Subscriptions, "access">,
  options: AccessOptions<KoaContext>,
): AccessMiddleware {
  const decide = createGuard(subscriptions, options);

  return async (context: Context & { state: { access?: Access } }, next: Next) => {
    const decision = await decide(context as KoaContext);
    keepPrivate(context.res);
    if (decision.denial) return refuse(context, decision.denial, options);
    context.state.access = decision.access;
    return next();
  };
}
