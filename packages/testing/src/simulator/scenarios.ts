import { applyOverrides } from "../deliveries/overrides.ts";
import { invoiceDetail } from "../deliveries/payloads.ts";
import { samplePayload } from "../deliveries/sample-payload.ts";
import { type Bill, findOrAddUser, issue, requestRefund } from "./billing.ts";
import type { Books } from "./books.ts";
import { found } from "./refusal.ts";
import type { Sender } from "./sender.ts";
import { cancelPayment } from "./settlement.ts";
import type { BillingScenario, Simulator } from "./types.ts";

type Scenarios = Pick<
  Simulator,
  | "renewal"
  | "subscribe"
  | "refund"
  | "cancelPayment"
  | "emit"
  | `get${"Payment" | "Refund" | "Invoice" | "Subscription"}`
>;

const TEAM_PLAN = 913;

/** What a test can make the merchant do, and what it can look at afterwards. */
export function createScenarios(books: Books, sender: Sender, defaultGatewayId: number): Scenarios {
  async function settled<Result>(result: Result, wait = true): Promise<Result> {
    if (wait) await sender.settle();
    return result;
  }

  async function bill(reason: Bill["reason"], scenario: BillingScenario = {}) {
    const team = found(books.plans, TEAM_PLAN, "plan");
    const {
      amount = team.amount,
      currency = team.currency,
      gatewayId = defaultGatewayId,
      email,
      split,
      exchange,
    } = scenario;
    const user = findOrAddUser(books, { email });
    const plan = { ...team, amount, currency };
    return settled(
      issue(books, { reason, user, gatewayId, amount, currency, plan, split, exchange }),
      scenario.wait,
    );
  }

  return {
    renewal: (scenario) => bill("SubscriptionCycle", scenario),
    subscribe: (scenario) => bill("SubscriptionCreate", scenario),
    async refund({ paymentId, amount, reason = "", wait }) {
      const { refundId } = requestRefund(books, paymentId, {
        refundAmount: amount,
        refundComment: reason,
      });
      return settled({ refundId }, wait);
    },
    async cancelPayment({ paymentId, wait }) {
      return settled(cancelPayment(books, found(books.orders, paymentId, "payment")), wait);
    },
    async emit(type, overrides) {
      const sample = samplePayload(type, books.clock.now(), defaultGatewayId);
      return settled({
        eventId: sender.emit(type, applyOverrides(sample, overrides ?? {}) as object),
      });
    },

    getPayment(paymentId) {
      const { payment, paymentLink } = found(books.orders, paymentId, "payment");
      return structuredClone({ ...payment, paymentLink });
    },
    getRefund: (refundId) => structuredClone(found(books.refunds, refundId, "refund")),
    getInvoice(invoiceId) {
      const { invoice, orders } = found(books.invoices, invoiceId, "invoice");
      return structuredClone(orders[0] ? invoiceDetail(orders[0]) : invoice);
    },
    getSubscription: (id) => structuredClone(found(books.subscriptions, id, "subscription")),
  };
}
