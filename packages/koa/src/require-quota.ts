import { Stream } from "node:stream";
import type { Hold, Meter, QuotaDenial, QuotaGuardOptions } from "@unibee-kit/core";
import { createQuotaGuard, endWithAnswer, keepPrivate } from "@unibee-kit/core/node";
import type { Context, FromKoa, Next } from "./context.ts";
import { refuse } from "./guard.ts";

export interface QuotaOptions<KoaContext = FromKoa> extends QuotaGuardOptions<KoaContext> {
  /** Answers in place of the plain 401, 402, 429 or 503. */
  onDenied?(context: KoaContext, denial: QuotaDenial): unknown;
}

export interface QuotaMiddleware {
  (context: Context & { state: object }, next: Next): Promise<unknown>;
  /** From this one Koa infers `ctx.state.quota` for the middleware that follows. */
  (context: Context & { state: { quota: Hold } }, next: Next): Promise<unknown>;
}

/**
 * Holds a unit while the route runs, and counts it if the answer is below 400. The hold is on
 * `ctx.state.quota`, for a route that commits the real number itself.
 *
 * @example
 * router.post("/export", requireQuota(meter, { user: (ctx) => ctx.state.user?.id, metric: "exports" }), runExport);
 */
export function requireQuota<KoaContext = FromKoa>(
  meter: Meter,
  options: QuotaOptions<KoaContext>,
): QuotaMiddleware {
  const decide = createQuotaGuard(meter, options);

  return async (context: Context & { state: object }, next: Next) => {
    const decision = await decide(context as KoaContext);
    keepPrivate(context.res);
    if (decision.denial) return refuse(context, decision.denial, options);
    const { hold } = decision;
    const guarded = endWithAnswer(hold, context.res, { seesRouteEnd: true });
    if (!guarded) return;
    (context.state as { quota?: Hold }).quota = hold;

    try {
      await next();
    } catch (error) {
      guarded.failed();
      throw error;
    }
    if (context.respond === false) return guarded.routeWritesItself();
    guarded.routeReturned();
    // Koa 2 leaves the response open when its stream fails.
    if (context.body instanceof Stream) context.body.once("error", guarded.failedToSend);
  };
}
