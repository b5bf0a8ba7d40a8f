// What `requireAccess` and `requireQuota` share.
import { type AnyDenial, denialAnswer } from "@unibee-kit/core/node";
import type { Context } from "./context.ts";

export function refuse<KoaContext, Denial extends AnyDenial>(
  context: Context,
  denial: Denial,
  options: { onDenied?(context: KoaContext, denial: Denial): unknown },
): unknown {
  const { status, body } = denialAnswer(denial, context.res);
  // Set first, so that an `onDenied` that gives only a body does not turn it into a 200.
  context.status = status;
  if (options.onDenied) return options.onDenied(context as KoaContext, denial);
  context.type = "text/plain";
  context.body = body;
}
