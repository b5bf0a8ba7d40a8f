// Questions about UniBee's true records, for the checks and for the people who act on them.

const RENEWALS = ["SubscriptionCycle", "SubscriptionDowngrade"];
/** The decimals that UniBee writes for a currency, and those of its ISO 4217 minor unit. */
const DECIMALS = {
  EUR: { unibee: 2, iso: 2 },
  USD: { unibee: 2, iso: 2 },
  JPY: { unibee: 0, iso: 0 },
  CLP: { unibee: 2, iso: 0 },
  KWD: { unibee: 2, iso: 3 },
};

export const givesAccess = ({ status }) => status === 2 || status === 7;

export const isRenewal = ({ invoiceName }) => RENEWALS.includes(invoiceName);

/** A debt is what may be charged once: a subscription's period, or else a single invoice. */
export function debtOf(invoice) {
  const { invoiceId, subscriptionId, periodStart } = invoice;
  return isRenewal(invoice) ? `${subscriptionId} from ${periodStart}` : invoiceId;
}

export const isTransfer = ({ gatewayPaymentId }) => gatewayPaymentId.startsWith("transfer");

/** Subscriptions as one line of text, so that two lists of them can be compared. */
export function describe(subscriptions = []) {
  const lines = subscriptions.map(
    ({ subscriptionId, planId, cancelAtPeriodEnd }) =>
      `${subscriptionId} ${planId} ${cancelAtPeriodEnd ? "ending" : "renewing"}`,
  );
  return lines.sort().join();
}

/** What the provider has to move for a payment or a refund. */
function moneyOf(amount, { currency, gatewayCurrencyExchange: exchange }) {
  const written = exchange?.exchange_amount ?? amount;
  const moved = exchange?.to_currency ?? currency;
  const { unibee, iso } = DECIMALS[moved];
  const decimal = written / 10 ** unibee;
  return {
    amount: Math.round(decimal * 10 ** iso),
    amountDecimal: decimal.toFixed(iso),
    currency: moved,
  };
}

export function createBooks(merchant) {
  const invoiceOf = (invoiceId) => merchant.invoices.get(invoiceId).invoice;

  function subscriptionsOf(externalUserId) {
    return [...merchant.subscriptions.values()]
      .filter(({ user }) => user.externalUserId === externalUserId)
      .map(({ subscription }) => subscription);
  }

  /** Oldest first. */
  function invoicesOfDebt(debt) {
    const alone = merchant.invoices.get(debt);
    if (alone) return [alone];
    return [...merchant.invoices.values()].filter(({ invoice }) => debtOf(invoice) === debt);
  }

  /** An upgrade is priced for the rest of a period, and the next one has been paid for since. */
  function isOutdatedUpgrade({ invoiceName, subscriptionId, periodStart }) {
    if (invoiceName !== "SubscriptionUpdate") return false;
    return [...merchant.invoices.values()].some(
      ({ invoice }) =>
        invoice.subscriptionId === subscriptionId &&
        invoice.status === 3 &&
        invoice.periodStart > periodStart,
    );
  }

  return {
    isOutdatedUpgrade,
    invoiceOf,
    subscriptionsOf,
    invoicesOfDebt,
    paymentsOfDebt: (debt) =>
      invoicesOfDebt(debt).flatMap(({ orders }) => orders.map(({ payment }) => payment)),
    accessOf: (externalUserId) => describe(subscriptionsOf(externalUserId).filter(givesAccess)),

    /** All that the provider's ledger notes about a payment or a refund. */
    orderFor({ paymentId, refundId }) {
      const { payment, invoice, user } = merchant.orders.get(paymentId);
      const refund = merchant.refunds.get(refundId);
      const owed = refund ? refund.refundAmount : payment.totalAmount;
      return {
        gatewayId: payment.gatewayId,
        paymentId,
        refundId,
        invoiceId: invoice.invoiceId,
        subscriptionId: invoice.subscriptionId,
        user: user.externalUserId,
        debt: debtOf(invoice),
        part: payment.splitSequence,
        owed,
        ...moneyOf(owed, refund ?? payment),
      };
    },
  };
}
