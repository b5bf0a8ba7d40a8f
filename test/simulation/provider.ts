// The payment providers, one for each gateway. Their transactions are the truth that a run is judged by.
import { LONGEST_DEBIT_MS } from "./mix.ts";
import { createProviderWebhooks } from "./provider-webhooks.ts";
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

const INVOICE_LASTS_MS = 3 * DAY + 20 * MINUTE;

/** A transaction as the app's handlers give it to the kit. */
function resultOf({ id, refundId, status, isShort, amount, currency }) {
  if (refundId && status === "paid") return { status: "refunded", externalRefundId: id };
  if (refundId && status === "failed")
    return { status, externalRefundId: id, failureReason: "closed" };
  if (refundId) return { status, externalRefundId: id };

  const result = { status, externalTransactionId: id };
  if (status === "redirect") return { ...result, paymentLink: `https://pay.test/${id}` };
  if (status === "paid" && isShort) return { ...result, amount: amount - 1, currency };
  return result;
}

export function createProvider(world, fleet, unibee) {
  const { time, chance, strikes, between, later } = world;
  const rates = world.mix.provider;
  const transactions = new Map();
  const webhooks = createProviderWebhooks(world, fleet, transactions);
  const refundsByHand = [];
  /** What each idempotency key was first answered, and until when calls under it time out. */
  const answers = new Map();
  const stalledUntil = new Map();
  /** The payments and refunds whose result the app was never sent. */
  const untold = new Set();
  const undecided = new Set();

  const note = ({ invoiceId }, text) => world.note(invoiceId, `provider: ${text}`);

  /** An app need not pass on the id of what is pending. */
  const asTold = (result) =>
    rates.omitsIds && result.status === "pending" ? { status: "pending" } : result;

  const tell = (transaction, result = resultOf(transaction)) => webhooks.tell(transaction, result);

  /** `by` says who makes the money move: the "kit", or the "customer" at a link. */
  function begin(order, by) {
    const id = `${by === "kit" ? "txn" : "link"}-${transactions.size + 1}`;
    const transaction = { ...order, id, by, status: "redirect", beganAt: time.now() };
    transactions.set(id, transaction);
    return transaction;
  }

  function fail(transaction) {
    transaction.status = "failed";
    transaction.failedAt = time.now();
  }

  function book(transaction) {
    const { id, by, refundId, paymentId, amount } = transaction;
    transaction.status = "paid";
    transaction.paidAt = time.now();
    transaction.isShort = by === "customer" && chance(rates.paysShort);
    note(transaction, `moves ${amount} for ${refundId ?? paymentId} as ${id}, by the ${by}`);
    if (refundId && chance(rates.returnsRefund))
      later(between(SECOND, DAY), () => reverse(transaction));
    // A chargeback that overtook the news of its payment would look like a failed first try.
    if (!refundId && chance(rates.chargeback))
      later(between(HOUR, 3 * DAY), () => isAtUniBee(transaction) && reverse(transaction));
  }

  const isAtUniBee = ({ id, debt }) =>
    unibee.paymentsOfDebt(debt).some(({ gatewayPaymentId }) => gatewayPaymentId === id);

  /** The customer's bank returns a refund, or takes a payment back. */
  function reverse(transaction) {
    fail(transaction);
    transaction.wasReversed = true;
    note(transaction, `the bank reverses ${transaction.id}`);
    tell(transaction);
  }

  /** Without `lookup`, the kit cannot miss the webhook of a link that nobody needs any more. */
  function announce(transaction) {
    const { by, isAppsOwn, refundId, paymentId, status } = transaction;
    const mayBeLost = !isAppsOwn && (by === "kit" || world.mix.hasLookup);
    if (!mayBeLost || !strikes(rates.losesWebhook)) return tell(transaction);
    note(transaction, `its webhook for ${status} is lost`);
    untold.add(refundId ?? paymentId);
  }

  /** Now and then, the time until about when UniBee fails the invoice and makes the next. */
  function untilExpiry({ invoiceId, subscriptionId }) {
    const expiresAt = 1000 * unibee.invoiceOf(invoiceId).createTime + INVOICE_LASTS_MS;
    const aimedAt = expiresAt + world.pick([0, MINUTE]) + world.pick([-1, 1]) * between(1, MINUTE);
    const isAimed = subscriptionId && aimedAt > time.now() && chance(0.25);
    return isAimed ? aimedAt - time.now() : undefined;
  }

  /** A bank debit. Its "processing" webhook can arrive at any time, even after its result. */
  function decideLater(transaction) {
    transaction.status = "pending";
    note(transaction, `the debit ${transaction.id} begins`);
    const pending = asTold(resultOf(transaction));
    function sayProcessing() {
      // Without an id, a repeat after the result could not be told from a new debit.
      if (!rates.omitsIds || transaction.status === "pending") tell(transaction, pending);
    }
    if (transaction.by === "customer" || strikes(rates.saysProcessing))
      time.after(between(1, HOUR), sayProcessing);

    function decide() {
      if (!undecided.delete(decide)) return;
      if (chance(0.7)) book(transaction);
      else fail(transaction);
      note(transaction, `the debit ${transaction.id} ends as ${transaction.status}`);
      announce(transaction);
    }
    undecided.add(decide);
    const takesDays = chance(transaction.subscriptionId ? 0.7 : 0.2);
    const usualMs = takesDays ? world.evenly(HOUR, LONGEST_DEBIT_MS) : between(SECOND, DAY);
    time.after(untilExpiry(transaction) ?? usualMs, decide);
  }

  function expire(id) {
    const link = transactions.get(id);
    if (link?.status !== "redirect") return;
    fail(link);
    note(link, `${id} expires`);
    if (rates.reportsExpiry) tell(link);
  }

  function openLink(order) {
    const link = begin(order, "customer");
    function pay() {
      if (link.status !== "redirect" || link.isHidden) return;
      const isCurrent = unibee.merchant.orders.get(order.paymentId).payment.status === 10;
      if (!isCurrent && !chance(world.mix.people.payOldLink)) return;
      if (chance(rates.debit)) return decideLater(link);
      book(link);
      announce(link);
    }
    if (rates.reportsExpiry) later(between(HOUR, DAY), () => expire(link.id));
    if (chance(0.85)) later(untilExpiry(link) ?? between(SECOND, 2 * DAY), pay);
    return link;
  }

  /** As the manual says, the app reports its own link before the customer gets it. */
  function offerLink(order) {
    const link = openLink({ ...order, isAppsOwn: true, isHidden: true });
    const result = resultOf(link);
    note(link, `the app offers ${link.id} for ${link.paymentId}`);
    webhooks.send(order.gatewayId, async (gateway) => {
      await gateway.reportPayment({ paymentId: order.paymentId, ...result });
      link.isHidden = false;
    });
  }

  /** Support refunds in the provider's dashboard, and the app books that at UniBee. */
  function refundByHand({ gatewayId, paymentId, invoiceId, currency }) {
    const externalRefundId = `by-hand-${refundsByHand.length + 1}`;
    refundsByHand.push({ invoiceId, externalRefundId });
    note({ invoiceId }, `support refunds ${paymentId} as ${externalRefundId}`);
    webhooks.send(gatewayId, (gateway) =>
      gateway.recordRefund({ paymentId, externalRefundId, refundAmount: 100, currency }),
    );
  }

  function carryOut(order) {
    if (!order.refundId && chance(rates.link)) return openLink(order);
    const transaction = begin(order, "kit");
    if (chance(rates.decline)) fail(transaction);
    else if (strikes(rates.debit)) decideLater(transaction);
    else book(transaction);
    return transaction;
  }

  /** Answers a call of `charge` or `refund`. */
  function handle(order, key) {
    const known = answers.get(key);
    if (known && time.now() - known.at < rates.keysLastMs) return known.result;
    const transaction = carryOut(order);
    const result = resultOf(transaction);
    answers.set(key, { transaction, result, at: time.now() });
    return result;
  }

  const underKey = (key) => answers.has(key) && resultOf(answers.get(key).transaction);

  return {
    transactions,
    /** The transactions in which money has moved, even if it has come back since. */
    ledger: () => [...transactions.values()].filter(({ paidAt }) => paidAt !== undefined),
    refundsByHand,
    untold,
    misreported: webhooks.misreported,
    /** The payments and refunds for which a call has thrown. */
    unclear: new Set(),
    /** For those whose call has returned a result: when that call began and ended. */
    answered: new Map(),

    isDown: world.outages("The provider", rates.outagesPerDay, 30 * HOUR).isOn,
    stall: (key, ms) => stalledUntil.set(key, time.now() + ms),
    isStalled: (key) => !world.isCalm && time.now() < stalledUntil.get(key),
    handle,
    asTold,
    expire,
    offerLink,
    refundByHand,
    resultOf: (id) => (transactions.has(id) ? resultOf(transactions.get(id)) : undefined),
    underKey: (key) => underKey(key) || undefined,
    /** What an operator finds for a payment or a refund, whichever gateway moved it. */
    find({ paymentId, refundId }) {
      const key = refundId ? `unibee-refund-${refundId}` : `unibee-payment-${paymentId}`;
      return underKey(`71 ${key}`) || underKey(`72 ${key}`) || undefined;
    },
    decideAll() {
      for (const decide of undecided) decide();
    },
  };
}
