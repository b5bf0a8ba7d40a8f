// A problem's card has all that an operator needs in order to act: who, how much, why and how.
import { InvoiceStatus, type Problem } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, facts, linkTo } from "../layout.ts";
import { read } from "../reading.ts";
import { BILLED_AGAIN, BILLED_AGAIN_AND_PAID, remedyFor } from "./advice.ts";
import { idempotencyKeyOf, renderControls } from "./controls.ts";
import { readLive, type Target, targetOf, toolsFor } from "./target.ts";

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

interface NextStep {
  advice: string;
  /** What the operator needs in order to follow the advice. */
  details: Record<string, Content>;
  controls: Content;
}

async function nextStepFor(kit: Kit, problem: Problem): Promise<NextStep> {
  const target = targetOf(problem);
  const { state, version } = await toolsFor(kit, target).assess(target.id, undefined);
  const { advice, controls } = remedyFor(problem, state);
  return {
    advice,
    details: { "Idempotency key": controls.includes("record") && idempotencyKeyOf(target) },
    controls: renderControls(controls, target, version),
  };
}

/** UniBee has billed a paid period again, and only the newer payment can renew the subscription. */
async function nextStepForNewer(kit: Kit, newerId: string): Promise<NextStep> {
  const { value: live } = await read(kit, readLive(kit, "payment", newerId));
  // UniBee replaces an unpaid payment every 12 hours, and its invoice names the present one.
  const invoice = live && "invoice" in live.detail ? live.detail.invoice : undefined;
  const id = invoice?.paymentId || newerId;
  const details = { "Newer payment": linkTo(id, "payment") };
  if (invoice?.status === InvoiceStatus.Paid)
    return { advice: BILLED_AGAIN_AND_PAID, details, controls: false };

  const gateway = kit.gateways.find(({ gatewayId }) => gatewayId === live?.gatewayId);
  if (!gateway) return { advice: BILLED_AGAIN, details, controls: false };
  const target: Target = { kind: "payment", gatewayId: gateway.gatewayId, id };
  const { version } = await gateway.operator.payment.assess(id, undefined);
  const controls = renderControls(["settle", "record"], target, version);
  return { advice: BILLED_AGAIN, details, controls };
}

export async function problemCard(kit: Kit, problem: Problem): Promise<Html> {
  const { code, raisedAt, newerPaymentId } = problem;
  const target = targetOf(problem);
  const [subject, { advice, details, controls }] = await Promise.all([
    customerAndAmount(kit, target, problem),
    newerPaymentId ? nextStepForNewer(kit, newerPaymentId) : nextStepFor(kit, problem),
  ]);
  const transaction = problem.externalRefundId ?? problem.externalTransactionId;
  const dismissal = { action: "dismiss", code, raisedAt: raisedAt.toISOString(), ...target };
  return html`<li class="card">
    <div class="row spread"><h3>${inWords(code)}: ${linkTo(target.id, target.kind)}</h3><small>${when(raisedAt)}</small></div>
    ${facts({ ...subject, Transaction: transaction, ...details })}
    <p>${causeOf(problem)}</p>
    <p><b>${advice}</b></p>
    ${controls}
    <div class="row">${button("Dismiss", dismissal, false)}</div>
  </li>`;
}
