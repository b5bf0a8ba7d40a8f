import { applyOverrides } from "../deliveries/overrides.ts";
import { newPlan } from "../deliveries/records.ts";
import { samplePayload } from "../deliveries/sample-payload.ts";
import { declineCard, payByCard } from "./cards.ts";
import { ARCHIVED } from "./catalogue.ts";
import { editLimit, remakeMetric } from "./catalogue-edits.ts";
import { billed, cancelInvoice, invoiceView, markInvoicePaid, retryInvoice } from "./invoices.ts";
import type { Merchant } from "./merchant.ts";
import { requestRefund } from "./refunds.ts";
import { check, found, isPositive } from "./refusal.ts";
import type { Sender } from "./sender.ts";
import { comeDue, subscribe } from "./subscriptions/actions.ts";
import type { BillingScenario, Simulator } from "./types.ts";
import { findOrAddUser } from "./users.ts";

export type Scenarios = Pick<
  Simulator,
  | "renewal"
  | "subscribe"
  | "refund"
  | "cancelPayment"
  | "openInvoiceLink"
  | "markInvoicePaid"
  | "payByCard"
  | "declineCard"
  | "archivePlan"
  | "editLimit"
  | "remakeMetric"
  | "emit"
  | `get${"Payment" | "Refund" | "Invoice" | "Subscription"}`
>;

const TEAM = { id: 913, planName: "Team", amount: 4900, currency: "EUR" };

/** What a test can make the merchant do, and what it can look at afterwards. */
export function createScenarios(
  merchant: Merchant,
  sender: Sender,
  defaultGatewayId: number,
): Scenarios {
  const invoiceOf = (invoiceId: string) => found(merchant.invoices, invoiceId, "invoice");

  async function settled<Result>(result: Result, wait = true): Promise<Result> {
    if (wait) await sender.settle();
    return result;
  }

  async function bill(start: typeof subscribe, scenario: BillingScenario = {}) {
    const { planId, email, externalUserId, split, exchange } = scenario;
    const listed =
      planId === undefined
        ? (merchant.plans.get(TEAM.id) ?? newPlan(merchant.clock.now(), TEAM))
        : found(merchant.plans, planId, "plan");
    const { amount = listed.amount, currency = listed.currency } = scenario;
    const amounts = split ?? (scenario.amount === undefined ? [1] : [amount]);
    check(amounts.length > 0 && amounts.every(isPositive), "amount should be a positive integer");
    const user = findOrAddUser(merchant, { email, externalUserId });
    const issued = start(merchant, {
      user,
      gatewayId: scenario.gatewayId ?? defaultGatewayId,
      plan: { ...listed, amount: split?.reduce((sum, part) => sum + part) ?? amount, currency },
      currency,
      taxPercentage: user.taxPercentage ?? 0,
      quantity: 1,
      addons: [],
      split,
      exchange,
    });
    return settled(billed(issued), scenario.wait);
  }

  return {
    renewal: (scenario) => bill(comeDue, scenario),
    subscribe: (scenario) => bill(subscribe, scenario),
    async refund({ paymentId, amount, reason = "", wait }) {
      const fields = { refundAmount: amount, refundComment: reason };
      return settled({ refundId: requestRefund(merchant, paymentId, fields).refundId }, wait);
    },
    async cancelPayment({ paymentId, wait }) {
      const { payment } = found(merchant.orders, paymentId, "payment");
      check(payment.status === 10, "payment not pending");
      return settled(cancelInvoice(merchant, payment.invoiceId), wait);
    },
    async openInvoiceLink(invoiceId, { wait } = {}) {
      retryInvoice(merchant, invoiceOf(invoiceId));
      return settled(billed(invoiceOf(invoiceId)), wait);
    },
    async markInvoicePaid(invoiceId, { wait } = {}) {
      return settled(
        markInvoicePaid(merchant, invoiceOf(invoiceId), `transfer-${invoiceId}`),
        wait,
      );
    },
    async payByCard(invoiceId, { wait } = {}) {
      return settled(payByCard(merchant, invoiceOf(invoiceId)), wait);
    },
    async declineCard(invoiceId, { wait } = {}) {
      return settled(declineCard(merchant, invoiceOf(invoiceId)), wait);
    },
    archivePlan(planId) {
      found(merchant.plans, planId, "plan").status = ARCHIVED;
    },
    editLimit: (planId, code, limit) => editLimit(merchant, planId, code, limit),
    remakeMetric: (code, kind) => remakeMetric(merchant, code, kind),
    async emit(type, overrides) {
      const sample = samplePayload(type, merchant.clock.now(), defaultGatewayId, overrides ?? {});
      const payload = applyOverrides(sample, overrides ?? {}) as { eventId?: string };
      return settled({ eventId: sender.emit(type, () => payload, payload.eventId) });
    },

    getPayment(paymentId) {
      const { payment, paymentLink } = found(merchant.orders, paymentId, "payment");
      return structuredClone({ ...payment, paymentLink });
    },
    getRefund: (refundId) => structuredClone(found(merchant.refunds, refundId, "refund")),
    getInvoice: (invoiceId) => structuredClone(invoiceView(invoiceOf(invoiceId))),
    getSubscription: (id) =>
      structuredClone(found(merchant.subscriptions, id, "subscription").subscription),
  };
}
