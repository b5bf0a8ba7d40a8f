// What the card says and offers when a paid period was billed again.
import type { Problem } from "@unibee-kit/core";
import { type Content, html } from "@unibee-kit/core/internal";
import { price } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, linkTo } from "../layout.ts";
import { read } from "../reading.ts";
import type { Guidance } from "./advice.ts";
import { amountHeld, type BilledAgain, hasLapsed, readBilledAgain } from "./billed-again.ts";
import { settleButton } from "./controls.ts";
import type { Target } from "./target.ts";

const ADVICE = {
  unread:
    "UniBee could not be read, so nothing can be done yet. Open this page again when it is back.",
  held: "Keep the money, and settle any difference with the customer yourself. Or refund the earlier payment in full in UniBee's portal, and come back to collect the newer one.",
  heldAndLapsed:
    "The subscription has ended meanwhile. Keeping the money brings it back. Or refund the earlier payment in full in UniBee's portal, and come back to dismiss this.",
  heldElsewhere:
    "The newer payment is at a gateway that this app does not run. In UniBee's portal, mark its invoice as paid, or refund the earlier payment in full.",
  refunding: "The earlier payment is being refunded. Come back when that has been paid out.",
  refunded: "The earlier payment is refunded. Collect the newer one, and then dismiss this.",
  nothingToCollect:
    "The earlier payment is refunded, and the newer one cannot be collected here. Ask the customer to pay or to subscribe again, and dismiss this.",
  renewed:
    "The newer invoice is paid now. Settle any difference with the customer, and dismiss this.",
};

function differenceOf({ earlier, newer }: BilledAgain): Content {
  const { totalAmount, currency } = newer.detail.payment;
  if (earlier?.detail.payment.currency !== currency) return undefined;
  const owed = totalAmount - amountHeld(earlier);
  if (owed === 0) return undefined;
  return html`${price({ amount: Math.abs(owed), currency })} ${owed > 0 ? "is still owed" : "is overpaid"}`;
}

function detailsOf(billed: BilledAgain, problem: Problem): Guidance["details"] {
  const { stage, earlier, newer } = billed;
  const { totalAmount, currency } = newer.detail.payment;
  return {
    "Earlier payment": earlier?.id !== problem.paymentId && linkTo(earlier?.id, "payment"),
    "Newer payment": linkTo(newer.id, "payment"),
    "New total": price({ amount: totalAmount, currency }),
    Difference: stage === "held" && differenceOf(billed),
  };
}

async function nextStepFor(
  kit: Kit,
  { stage, earlier, newer }: BilledAgain,
  problem: Problem,
): Promise<Pick<Guidance, "advice" | "controls">> {
  if (stage === "renewed" || stage === "refunding") return { advice: ADVICE[stage] };
  const gateway = kit.gateways.find(({ gatewayId }) => gatewayId === newer.gatewayId);
  const target: Target = { kind: "payment", gatewayId: newer.gatewayId, id: newer.id };
  if (stage === "refunded") {
    if (!gateway || newer.dueStatus !== "due") return { advice: ADVICE.nothingToCollect };
    return {
      advice: ADVICE.refunded,
      controls: html`<div class="row">${settleButton(target)}</div>`,
    };
  }

  if (!gateway) return { advice: ADVICE.heldElsewhere };
  const { version } = await gateway.operator.payment.assess(newer.id, undefined);
  const externalId = problem.externalTransactionId ?? earlier?.detail.payment.gatewayPaymentId;
  const fields = { action: "record", ...target, version, status: "paid", externalId };
  return {
    advice: hasLapsed(newer) ? ADVICE.heldAndLapsed : ADVICE.held,
    controls: html`<div class="row">${button("Keep the money…", fields)}</div>`,
  };
}

export async function billedAgainGuidance(kit: Kit, problem: Problem): Promise<Guidance> {
  const { value: billed } = await read(kit, readBilledAgain(kit, problem));
  if (!billed) return { advice: ADVICE.unread, details: {} };
  const outlook =
    billed.stage === "renewed"
      ? ""
      : " The subscription is not renewed until the newer one is paid.";
  return {
    // The problem's own text names the payments of the day that it was raised.
    cause: `This period was paid, but UniBee had already closed that invoice and billed it again.${outlook}`,
    details: detailsOf(billed, problem),
    ...(await nextStepFor(kit, billed, problem)),
  };
}
