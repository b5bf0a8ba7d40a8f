// What an operator should do, in terms of the dashboard's buttons.
import type { GatewayErrorCode, MoneyState, Problem } from "@unibee-kit/core";
import type { Content } from "@unibee-kit/core/internal";

/** The part of a problem's card that depends on its kind. */
export interface Guidance {
  /** Replaces the problem's own text. */
  cause?: string;
  advice: string;
  /** What the operator needs in order to follow the advice. */
  details: Record<string, Content>;
  controls?: Content;
}

export const STATE_ADVICE: Record<MoneyState, string> = {
  uncollected:
    "The kit has moved no money for it. Its event may have been lost. The button moves the money, once.",
  queued:
    "Its event went to the queue, and no worker has moved the money yet. Check the workers. The button moves the money, once.",
  in_progress: "Your handler is running. Wait for its result.",
  unfinished:
    "Your handler threw or crashed, so money may have moved. The button asks the provider again under the same key.",
  unknown:
    "Money may have moved, and your handler is not called again. Look it up at the provider, and record what you find.",
  unreported:
    "Its result is saved, but UniBee has not taken it. The button sends the result. No money moves.",
  awaiting_provider:
    "The provider has not decided. Wait for the provider's webhook. If that was lost, record the result.",
  awaiting_customer:
    "The customer has a link to pay. Wait for the provider's webhook. If that was lost, record the result.",
  awaiting_earlier_payment:
    "An earlier payment for the same invoice or period has taken the money, or still may. Look at that one.",
  settled: "The kit has nothing more to do for it.",
  not_due: "UniBee does not ask this gateway for it.",
};

/** `settle` is Collect or Pay out, and `record` is the form for a result. */
export type Control = "settle" | "record";

interface Remedy {
  advice: string;
  controls: Control[];
}

const LOOK_IT_UP = "Look it up at the provider, and record what you find.";

const REMEDIES: Record<GatewayErrorCode, Remedy> = {
  outcome_unknown: { advice: LOOK_IT_UP, controls: ["record"] },
  invalid_result: { advice: `Have the handler fixed. ${LOOK_IT_UP}`, controls: ["record"] },
  result_overdue: { advice: LOOK_IT_UP, controls: ["record"] },
  report_refused: {
    advice: "Fix what UniBee objects to. The button then sends the result again. No money moves.",
    controls: ["settle"],
  },
  older_than_store: {
    advice:
      "Look it up at the provider. If the money has moved, record that. If it has not, the button moves it.",
    controls: ["settle", "record"],
  },
  handler_missing: {
    advice: "Refund it at the provider, and record that here.",
    controls: ["record"],
  },
  invalid_amount: {
    advice: "Move the money at the provider, or decide not to, and record the result.",
    controls: ["record"],
  },
  unknown_record: {
    advice:
      "If the id is another system's, dismiss this. Otherwise have the app pointed at the UniBee server that sent the event, and then press the button.",
    controls: ["settle"],
  },
  amount_mismatch: {
    advice:
      "If too much was paid, refund the difference at the provider. If too little, record it as paid to accept that, or refund it at the provider and record that no money moved. Then dismiss this.",
    controls: ["record"],
  },
  invoice_overpaid: {
    advice: "Check both payments at the provider, refund one of them there, and dismiss this.",
    controls: [],
  },
  report_conflict: {
    advice:
      "Check at the provider. If money has moved twice, reverse one transaction. Then dismiss this.",
    controls: [],
  },
  paid_after_cancel: {
    advice:
      "Check on the customer's page that they have no second subscription, and ask whether they want this one. If not, cancel it and refund the payment in UniBee's portal. Then dismiss this.",
    controls: [],
  },
  payment_reversed: {
    advice:
      "Check it at the provider. If the money has gone, collect it another way, or cancel the subscription in UniBee's portal. Do not refund it, or the customer gets it twice. Then dismiss this.",
    controls: [],
  },
  refund_reversed: {
    advice: "If the provider shows it as failed, pay the customer another way. Then dismiss this.",
    controls: [],
  },
};

/** A newer server can raise a code that this one does not know, during a deploy. */
const UNKNOWN_CODE: Remedy = { advice: "Deal with it, and then dismiss it.", controls: [] };

/** The handler is still being tried, so a recorded result could be overtaken by the next try. */
const STILL_TRYING: Remedy = {
  advice:
    "Have the cause fixed. The kit goes on trying under the same key, and the button tries now.",
  controls: ["settle"],
};

const LATE_REFUND: Remedy = {
  advice:
    "Check at the provider whether the payment was refunded a second time, and recover that if it was. Then dismiss this.",
  controls: [],
};

const RECORDABLE: readonly MoneyState[] = [
  "unknown",
  "uncollected",
  "awaiting_provider",
  "awaiting_customer",
];

export const NEEDS_SETTLING: readonly MoneyState[] = [
  "uncollected",
  "queued",
  "unfinished",
  "unreported",
];

export function controlsFor(state: MoneyState): Control[] {
  const controls: Control[] = [];
  if (NEEDS_SETTLING.includes(state)) controls.push("settle");
  if (RECORDABLE.includes(state)) controls.push("record");
  return controls;
}

/** Which money to refund, and where, depends on the cause. The problem's message ends with that. */
function overpaymentRemedy({ code, message, summary }: Problem): Remedy | undefined {
  if (code !== "invoice_overpaid" || !summary || !message.startsWith(summary)) return undefined;
  return { advice: `${message.slice(summary.length).trim()} Then dismiss this.`, controls: [] };
}

export function remedyFor(problem: Problem, state: MoneyState): Remedy {
  const { code, refundId } = problem;
  if (code === "outcome_unknown" && (state === "unfinished" || state === "in_progress"))
    return STILL_TRYING;
  if (code === "paid_after_cancel" && refundId) return LATE_REFUND;
  const { advice, controls } = overpaymentRemedy(problem) ?? REMEDIES[code] ?? UNKNOWN_CODE;
  // Once there is a final result, all that can be left to do is to send it.
  if (state === "settled") return { advice, controls: [] };
  if (state !== "unreported") return { advice, controls };
  return {
    advice: controls.includes("record") ? STATE_ADVICE.unreported : advice,
    controls: ["settle"],
  };
}
