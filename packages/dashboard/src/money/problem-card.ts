// A problem's card has all that an operator needs in order to act: who, how much, why and how.
import { type GatewayErrorCode, type Problem, SubscriptionStatus } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, statusName, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, facts, linkTo } from "../layout.ts";
import { type Reading, read } from "../reading.ts";
import { type Guidance, remedyFor } from "./advice.ts";
import { billedAgainGuidance } from "./billed-again-card.ts";
import { idempotencyKeyOf, renderControls } from "./controls.ts";
import { type AnyLive, readLive, targetOf, toolsFor } from "./target.ts";

/** For these, the operator has to decide whether the subscription goes on. */
const ABOUT_A_SUBSCRIPTION: readonly GatewayErrorCode[] = ["paid_after_cancel", "payment_reversed"];

const NAMES_A_FUNCTION = /\bcall (reportPayment|reportRefund|collect|payOut)\b|\bworking lookup/i;

/** A message is written for a developer. Problems that 0.2.0 saved have nothing else. */
function causeOf({ summary, message }: Problem): string {
  // Some begin with the name of a handler, such as `charge`.
  if (summary) return summary.replace(/^(charge|refund) /, "The app's $1 handler ");
  const sentences = message.split(/(?<=\.) (?=[A-Z])/);
  return sentences.filter((sentence) => !NAMES_A_FUNCTION.test(sentence)).join(" ");
}

/** The store keeps no email, so UniBee is asked. While it is down, the problem's own fields will do. */
export function customerAndAmount(
  { ok, value: live }: Reading<AnyLive | undefined>,
  saved: Problem | undefined,
): { Customer: Content; Amount: Content } {
  const { userId, amount, currency } = saved ?? {};
  const money =
    live?.money ?? (amount !== undefined && currency ? { amount, currency } : undefined);
  const unknown = ok ? "UniBee gives none." : "UniBee could not be read.";
  return {
    Customer: customerLink(live?.detail.user ?? (userId ? { id: userId } : undefined)) || unknown,
    Amount: money ? price(money) : unknown,
  };
}

function subscriptionOf(live: AnyLive | undefined): Content {
  const subscription = live && "invoice" in live.detail && live.detail.invoice?.subscription;
  if (!subscription) return undefined;
  const { subscriptionId, status } = subscription;
  return html`${linkTo(subscriptionId, "subscription")} (${statusName(SubscriptionStatus, status)})`;
}

async function guidanceFor(kit: Kit, problem: Problem): Promise<Guidance> {
  if (problem.newerPaymentId) return billedAgainGuidance(kit, problem);
  const target = targetOf(problem);
  const { state, version } = await toolsFor(kit, target).assess(target.id, undefined);
  const { advice, controls } = remedyFor(problem, state);
  return {
    advice,
    details: { "Idempotency key": controls.includes("record") && idempotencyKeyOf(target) },
    controls: renderControls(controls, target, version),
  };
}

export async function problemCard(kit: Kit, problem: Problem): Promise<Html> {
  const { code, raisedAt } = problem;
  const target = targetOf(problem);
  const [live, { cause, advice, details, controls }] = await Promise.all([
    read(kit, readLive(kit, target.kind, target.id)),
    guidanceFor(kit, problem),
  ]);
  const about = facts({
    ...customerAndAmount(live, problem),
    Transaction: problem.externalRefundId ?? problem.externalTransactionId,
    Subscription: ABOUT_A_SUBSCRIPTION.includes(code) && subscriptionOf(live.value),
    ...details,
  });
  const dismissal = { action: "dismiss", code, raisedAt: raisedAt.toISOString(), ...target };
  return html`<li class="card">
    <div class="row spread"><h3>${inWords(code)}: ${linkTo(target.id, target.kind)}</h3><small>${when(raisedAt)}</small></div>
    ${about}
    <p>${cause ?? causeOf(problem)}</p>
    <p><b>${advice}</b></p>
    ${controls}
    <div class="row">${button("Dismiss", dismissal, false)}</div>
  </li>`;
}
