// What the kit tells a person: each problem's cause, and its fix.
import { type Finding, type Flow, idempotencyKeyOf, type Result } from "../flow.ts";
import type { Obstacle, Refusal } from "../rules/next-step.ts";

type Names = Pick<Flow<Result, unknown>, "kind" | "names">;

const lookUpKey = ({ kind }: Names, id: string): string =>
  `Look up idempotency key ${idempotencyKeyOf(kind, id)} at the provider`;

export function refusal({ kind, names }: Names, id: string, code: Refusal): Finding {
  const messages: Record<Refusal, string> = {
    older_than_store: `The ${kind} ${id} is older than the store's memory, so neither it nor a payment that replaces it is moved automatically: the store may have been lost, or other code may have moved the money. Look it up at the provider. Call ${names.report} if money moved or still may, and ${names.settle} if not.`,
    handler_missing: `The ${kind} ${id} is due, but the gateway has no ${names.handler} function. Add one, or move the money at the provider and call ${names.report}.`,
    invalid_amount: `UniBee gives no usable amount and currency for ${id}, so no money moves. An exchange into a currency with no decimals rounds small amounts to nothing. Move the money at the provider, or decide not to, and call ${names.report}.`,
  };
  return { code, message: messages[code] };
}

const OBSTACLES: Record<Obstacle, string> = {
  moved: "the call may have been made at another gateway",
  not_due: "it is no longer due",
  linked: "a link has been reported for it since",
  key_old: "the provider may have forgotten its key (idempotencyWindowMs)",
  rival: "another payment of its invoice may have been charged too",
};

export function outcomeUnknown(flow: Names, id: string, obstacle: Obstacle | undefined): Finding {
  const { kind, names } = flow;
  const why = obstacle ? ` because ${OBSTACLES[obstacle]}` : "";
  const message = `${names.handler} threw or crashed for ${kind} ${id}, and is not called again${why}. ${lookUpKey(flow, id)}, and call ${names.report} with what you find: failed, with no id, if no money moved.`;
  return { code: "outcome_unknown", message };
}

export const keepsThrowing = ({ kind, names }: Names, id: string, error: unknown): Finding => ({
  code: "outcome_unknown",
  message: `${names.handler} keeps throwing for ${kind} ${id} (${error}). Fix the cause: the kit goes on trying under the same key. Do not report it failed meanwhile, since any try may move the money.`,
});

export const invalidResult = ({ names }: Names, id: string, reason: string): Finding => ({
  code: "invalid_result",
  message: `${names.handler} for ${id} returned no valid result (${reason}). It may have moved money, so it is not called again. Fix it, and call ${names.report} with what happened.`,
});

export const unknownRecord = ({ kind, names }: Names, id: string): Finding => ({
  code: "unknown_record",
  message: `UniBee does not know ${kind} ${id}, so no money moves. Check that baseUrl is the server that sent its event, then call ${names.settle}. If the id is another system's, dismiss this.`,
});

export const overdue = ({ kind, names }: Names, id: string, since: number): Finding => ({
  code: "result_overdue",
  message: `The ${kind} ${id} has had no result since ${new Date(since).toISOString()}, so the provider's webhook may have been lost. Look it up at the provider, and call ${names.report} with what you find. A working ${names.lookup} does that for you.`,
});

export const succeededTwice = (
  { kind }: Names,
  id: string,
  first: unknown,
  second: unknown,
): Finding => ({
  code: "report_conflict",
  message: `The ${kind} ${id} is ${kind === "payment" ? "paid" : "refunded"} as ${first}, and now again as ${second}. Money may have moved twice: check both at the provider.`,
});

export const paidBesideDoubt = (flow: Names, id: string, paidAs: unknown): Finding => ({
  code: "report_conflict",
  message: `The ${flow.kind} ${id} is paid as ${paidAs}, perhaps through its link, but a call of ${flow.names.handler} also threw or crashed. Money may have moved twice. ${lookUpKey(flow, id)}.`,
});
