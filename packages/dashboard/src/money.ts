// What the overview and a payment's or refund's own page both say.
import type { MoneyState, Problem } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { inWords, when } from "./format.ts";
import { button, linkTo } from "./layout.ts";

export interface Target {
  kind: "payment" | "refund";
  gatewayId: number;
  id: string;
}

/** Each state's cause, and what to do with the buttons on this page. */
export const ADVICE: Record<MoneyState, [cause: string, nextStep: string]> = {
  uncollected: [
    "The kit has moved no money for it. Its event may have been lost.",
    "The button moves the money, once.",
  ],
  queued: [
    "Its event went to the queue, and no worker has moved the money yet.",
    "Check the workers. The button moves the money, once.",
  ],
  in_progress: ["Your handler is running.", "Wait for its result."],
  unfinished: [
    "Your handler threw or crashed, so money may have moved.",
    "The button asks the provider again under the same key.",
  ],
  unknown: [
    "Money may have moved, and your handler is not called again.",
    "Look it up at the provider, and record what you find on its page.",
  ],
  unreported: [
    "Its result is saved, but UniBee has not taken it.",
    "The button sends the result. No money moves.",
  ],
  awaiting_provider: [
    "The provider has not decided.",
    "Wait for the provider's webhook. If that was lost, record the result.",
  ],
  awaiting_customer: [
    "The customer has a link to pay.",
    "Wait for the provider's webhook. If that was lost, record the result.",
  ],
  awaiting_earlier_payment: [
    "An earlier payment of its invoice has taken the money, or still may.",
    "Open the invoice to find that one.",
  ],
  settled: ["UniBee has its result.", "There is nothing to do."],
  not_due: ["UniBee does not ask this gateway for it.", "There is nothing to do."],
};

export const NEEDS_SETTLING: readonly MoneyState[] = [
  "uncollected",
  "queued",
  "unfinished",
  "unreported",
];

export const settleButton = (target: Target): Html =>
  button(target.kind === "payment" ? "Collect" : "Pay out", { action: "settle", ...target });

export function problemCard({
  code,
  message,
  raisedAt,
  gatewayId,
  paymentId,
  refundId,
}: Problem): Content {
  const target: Target = {
    kind: refundId ? "refund" : "payment",
    gatewayId,
    id: refundId ?? paymentId ?? "",
  };
  return html`<li class="card">
    <div class="row spread"><h3>${inWords(code)}: ${linkTo(target.id, target.kind)}</h3><small>${when(raisedAt)}</small></div>
    <p>${message}</p>
    <div class="row">${(code === "report_refused" || code === "older_than_store") && settleButton(target)}${button("Dismiss", { action: "dismiss", code, raisedAt: raisedAt.toISOString(), ...target }, false)}</div>
  </li>`;
}
