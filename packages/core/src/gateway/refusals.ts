import type { Flow, Live, Result } from "./flow.ts";
import { type Parts, problemFor } from "./parts.ts";

/** Why the kit will not move money that is due. */
export type Refusal = "older_than_store" | "handler_missing" | "invalid_amount";

function explain(
  code: Refusal,
  id: string,
  { kind, names }: Pick<Flow<Result, unknown>, "kind" | "names">,
): string {
  switch (code) {
    case "older_than_store":
      return `The ${kind} ${id} is older than the store's first use, so it is not moved automatically: the store may have been lost, or other code may have moved the money. Look it up at the provider. Call ${names.report} if money moved, and ${names.settle} if not.`;
    case "handler_missing":
      return `The ${kind} ${id} is due, but the gateway has no ${names.handler} function. Add one, or move the money at the provider and call ${names.report}.`;
    case "invalid_amount":
      return `UniBee gives no usable amount and currency for ${id}, so no money moves. An exchange into a currency with no decimals rounds small amounts to nothing. Move the money at the provider, or decide not to, and call ${names.report}.`;
  }
}

export async function raiseRefusal<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  live: Live<Detail>,
  code: Refusal,
): Promise<void> {
  const message = explain(code, live.id, parts.flow);
  await parts.problems.raise(live.id, await problemFor(parts, live.id, { code, message, live }));
}
