import type { EventType } from "@unibee-kit/core";
import type { Simulator } from "@unibee-kit/testing";
import { usageError } from "../exit-codes.ts";
import { parseSkip, wholeNumber } from "../input/arguments.ts";

const FAULTS = [
  "rateLimit",
  "serverError",
  "lostAnswer",
  "duplicate",
  "reorder",
  "newEventId",
  "dropEvent",
  "declineCard",
] as const;

const TEAM_PLAN_ID = 913;

export const PROMPT_HELP: string[] = [
  "Type a command:",
  "  renewal [amount]      bill an active subscription; a plan's name can replace the amount",
  "  subscribe [amount]    bill a new one, likewise",
  "  pay [invoiceId]       mark an invoice paid, by default the last one typed here",
  "  refund [paymentId]    refund a payment, by default the last",
  "  cancel [paymentId]    cancel a pending payment",
  "  open [paymentId]      open its invoice's link, which replaces the payment",
  "  emit <event>          send a sample event",
  "  skip <duration>       move the clock on, as in skip 30m, skip 31d or skip 2mo",
  `  fault <name>          ${FAULTS.join(", ")}`,
  "  help",
  "  quit",
];

/** The plan that is named. By default that is Team where it exists, or else the first one. */
function planIdFor(unibee: Simulator, name: string | undefined): number {
  const plans = unibee.plans.filter(({ type, status }) => type === 1 && status === 2);
  const wanted = name?.toLowerCase();
  const plan = wanted
    ? plans.find(({ planName, externalPlanId }) =>
        [planName.toLowerCase(), externalPlanId?.toLowerCase()].includes(wanted),
      )
    : (plans.find(({ id }) => id === TEAM_PLAN_ID) ?? plans[0]);
  if (plan) return plan.id;
  if (plans.length === 0) throw usageError("The plans file has no plan to subscribe to.");
  const names = plans.map(({ planName }) => planName).join(", ");
  throw usageError(`"${name}" is neither a whole number of cents nor a plan. The plans: ${names}.`);
}

/** Runs the lines that are typed into `simulate`. */
export function createPrompt(
  unibee: Simulator,
  show: (result: object) => void,
  showHelp: () => void,
): (line: string) => Promise<void> {
  let lastPaymentId: string | undefined;

  async function bill(scenario: "renewal" | "subscribe", argument: string | undefined) {
    const order =
      argument && /^[-\d.,]+$/.test(argument)
        ? { planId: planIdFor(unibee, undefined), amount: wholeNumber(1)(argument) }
        : { planId: planIdFor(unibee, argument) };
    const { paymentId, subscriptionId, link } = await unibee[scenario](order);
    // A free trial's invoice has no payment.
    if (!paymentId) return { subscriptionId, link };
    lastPaymentId = paymentId;
    return { paymentId, status: unibee.getPayment(paymentId).status, link };
  }

  function payment(paymentId = lastPaymentId): { paymentId: string } {
    if (paymentId) return { paymentId };
    throw usageError("There is no payment yet. Type renewal first.");
  }

  async function run(command: string, argument: string | undefined): Promise<object> {
    const fault = FAULTS.find((name) => name === argument);
    if (command === "renewal" || command === "subscribe") return bill(command, argument);
    if (command === "refund") return unibee.refund(payment(argument));
    if (command === "open") {
      const { invoiceId } = unibee.getPayment(payment(argument).paymentId);
      lastPaymentId = (await unibee.openInvoiceLink(invoiceId)).paymentId;
      return { paymentId: lastPaymentId };
    }
    if (command === "emit" && argument) return unibee.emit(argument as EventType);
    if (command === "skip" && argument) {
      await unibee.advance(parseSkip(argument, unibee.now()));
      return { ok: command, now: new Date(unibee.now()).toISOString() };
    }
    if (command === "cancel") await unibee.cancelPayment(payment(argument));
    else if (command === "pay")
      await unibee.markInvoicePaid(argument ?? unibee.getPayment(payment().paymentId).invoiceId);
    else if (command === "fault" && fault) unibee.faults[fault]();
    else
      throw usageError(
        `"${[command, argument].join(" ").trim()}" is no command. Try renewal [amount], or help for them all.`,
      );
    return { ok: command };
  }

  return async (line) => {
    const [command, ...words] = line.trim().split(/\s+/);
    const argument = words.join(" ") || undefined;
    if (command === "help" || command === "?") showHelp();
    else if (command) show(await run(command, argument));
  };
}
