import type { EventType, InvoiceDetail } from "@unibee-kit/core";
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
  "  pay [invoiceId]       mark an invoice paid, by default the newest of the last subscription",
  "  refund [paymentId]    refund a payment, by default that invoice's",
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

const MISSING_ARGUMENTS: Record<string, string> = {
  emit: "emit needs an event, as in emit invoice.paid.",
  skip: "skip needs a duration, as in skip 31d.",
  fault: `fault needs one of these: ${FAULTS.join(", ")}.`,
};

function unknownCommand(command: string): Error {
  if (Object.hasOwn(MISSING_ARGUMENTS, command))
    return usageError(String(MISSING_ARGUMENTS[command]));
  return usageError(`"${command}" is no command. Try renewal [amount], or help for them all.`);
}

/** Runs the lines that are typed into `simulate`. */
export function createPrompt(
  unibee: Simulator,
  show: (result: object) => void,
  showHelp: () => void,
): (line: string) => Promise<void> {
  // UniBee replaces invoices and payments as time passes, so only the subscription is remembered.
  let lastSubscriptionId: string | undefined;

  function newestInvoice(): InvoiceDetail {
    if (!lastSubscriptionId) throw usageError("There is no invoice yet. Type renewal first.");
    return unibee.getInvoice(unibee.getSubscription(lastSubscriptionId).latestInvoiceId ?? "");
  }

  function payment(given: string | undefined): { paymentId: string } {
    const paymentId = given ?? newestInvoice().paymentId;
    if (paymentId) return { paymentId };
    throw usageError("The newest invoice has no payment. Give the id of one.");
  }

  async function bill(scenario: "renewal" | "subscribe", argument: string | undefined) {
    const order =
      argument && /^[-\d.,]+$/.test(argument)
        ? { planId: planIdFor(unibee, undefined), amount: wholeNumber(1)(argument) }
        : { planId: planIdFor(unibee, argument) };
    const { paymentId, subscriptionId, link } = await unibee[scenario](order);
    lastSubscriptionId = subscriptionId;
    // A free trial's invoice has no payment.
    if (!paymentId) return { subscriptionId, link };
    return { paymentId, status: unibee.getPayment(paymentId).status, link };
  }

  async function open(argument: string | undefined) {
    const { invoiceId } = argument ? unibee.getPayment(argument) : newestInvoice();
    const { paymentId, subscriptionId } = await unibee.openInvoiceLink(invoiceId);
    lastSubscriptionId = subscriptionId || lastSubscriptionId;
    return { paymentId };
  }

  async function run(command: string, argument: string | undefined): Promise<object> {
    const fault = FAULTS.find((name) => name === argument);
    if (command === "renewal" || command === "subscribe") return bill(command, argument);
    if (command === "refund") return unibee.refund(payment(argument));
    if (command === "open") return open(argument);
    if (command === "emit" && argument) return unibee.emit(argument as EventType);
    if (command === "skip" && argument) {
      await unibee.advance(parseSkip(argument, unibee.now()));
      return { ok: command, now: new Date(unibee.now()).toISOString() };
    }
    if (command === "cancel") await unibee.cancelPayment(payment(argument));
    else if (command === "pay") await unibee.markInvoicePaid(argument ?? newestInvoice().invoiceId);
    else if (command === "fault" && fault) unibee.faults[fault]();
    else throw unknownCommand(command);
    return { ok: command };
  }

  return async (line) => {
    const [command, ...words] = line.trim().split(/\s+/);
    const argument = words.join(" ") || undefined;
    if (command === "help" || command === "?") showHelp();
    else if (command) show(await run(command, argument));
  };
}
