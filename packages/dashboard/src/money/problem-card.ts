// A problem's card has all that an operator needs in order to act: who, how much, why and how.
import type { MoneyState, Problem } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, facts, linkTo } from "../layout.ts";
import { read } from "../reading.ts";
import { remedyFor } from "./advice.ts";
import { idempotencyKeyOf, renderControls } from "./controls.ts";
import { readLive, type Target, targetOf } from "./target.ts";

const NAMES_A_FUNCTION = /\bcall (reportPayment|reportRefund|collect|payOut)\b|\bworking lookup/i;

/** A message is written for a developer. Problems that 0.2.0 saved have nothing else. */
function causeOf({ summary, message }: Problem): string {
  if (summary) return summary;
  const sentences = message.split(/(?<=\.) (?=[A-Z])/);
  return sentences.filter((sentence) => !NAMES_A_FUNCTION.test(sentence)).join(" ");
}

/** The store keeps no email, so UniBee is asked. While it is down, the problem's own fields will do. */
export async function customerAndAmount(
  kit: Kit,
  { kind, id }: Target,
  saved: Problem | undefined,
): Promise<{ Customer: Content; Amount: Content }> {
  const { ok, value: live } = await read(kit, readLive(kit, kind, id));
  const { userId, amount, currency } = saved ?? {};
  const money =
    live?.money ?? (amount !== undefined && currency ? { amount, currency } : undefined);
  const unknown = ok ? "UniBee gives none." : "UniBee could not be read.";
  return {
    Customer: customerLink(live?.detail.user ?? (userId ? { id: userId } : undefined)) || unknown,
    Amount: money ? price(money) : unknown,
  };
}

function renderCard(
  problem: Problem,
  state: MoneyState,
  details: Content,
  controls: Content,
): Html {
  const { code, raisedAt } = problem;
  const target = targetOf(problem);
  const dismissal = { action: "dismiss", code, raisedAt: raisedAt.toISOString(), ...target };
  return html`<li class="card">
    <div class="row spread"><h3>${inWords(code)}: ${linkTo(target.id, target.kind)}</h3><small>${when(raisedAt)}</small></div>
    ${details}
    <p>${causeOf(problem)}</p>
    <p><b>${remedyFor(code, state).advice}</b></p>
    ${controls}
    <div class="row">${button("Dismiss", dismissal, false)}</div>
  </li>`;
}

/** For the payment's or refund's own page, which has the details and the controls already. */
export const shortProblemCard = (problem: Problem, state: MoneyState): Html =>
  renderCard(problem, state, false, false);

export async function problemCard(kit: Kit, problem: Problem): Promise<Content> {
  const target = targetOf(problem);
  const gateway = kit.gateways.find(({ gatewayId }) => gatewayId === target.gatewayId);
  if (!gateway) return shortProblemCard(problem, "not_due");

  const { state, version } = await gateway.operator[target.kind].assess(target.id, undefined);
  const { controls } = remedyFor(problem.code, state);
  const details = facts({
    ...(await customerAndAmount(kit, target, problem)),
    Transaction: problem.externalRefundId ?? problem.externalTransactionId,
    "Idempotency key": controls.includes("record") && idempotencyKeyOf(target),
  });
  return renderCard(problem, state, details, renderControls(controls, target, version));
}
