// What the kit may ask of the provider. Each call is checked as it arrives there.
import { isRenewal } from "../books.ts";
import { MINUTE, SECOND } from "../time.ts";

/** From its last look at UniBee to the provider, a server that is not paused needs less than this. */
const SLOWEST_CALL_MS = 3 * MINUTE;

export function watchCharges({ world, unibee, provider }) {
  const { time } = world;
  const { merchant, endingSince } = unibee;

  const isLongAgo = (server, at) => time.now() - at > server.pausedSince(at) + SLOWEST_CALL_MS;

  function checkRequest(server, order, request) {
    const { invoiceId, paymentId, refundId } = order;
    const fields = ["amount", "currency", ...(server.release === "last" ? [] : ["amountDecimal"])];
    const [asked, owed] = [request, order].map((money) => fields.map((name) => money[name]).join());
    if (asked !== owed)
      world.violate(
        invoiceId,
        `the provider is asked for ${asked} for ${refundId ?? paymentId}, and ${owed} is owed`,
      );
    if (refundId || server.release === "last") return;
    const isPresent = merchant.orders.get(paymentId).payment.metadata?.manualPayment;
    if (isPresent !== undefined && request.customerPresent !== isPresent)
      world.violate(invoiceId, `customerPresent is ${request.customerPresent} for ${paymentId}`);
  }

  /** An earlier payment may be charged for the invoice that has replaced its own. */
  function checkStillOwed(server, { invoiceId, paymentId, debt }) {
    const closings = unibee
      .invoicesOfDebt(debt)
      .map(({ invoice }) => unibee.closings.get(invoice.invoiceId));
    if (closings.every((closing) => closing && isLongAgo(server, closing.at)))
      world.violate(
        invoiceId,
        `${paymentId} went to the provider long after its invoice was closed`,
      );
  }

  function checkNotEnding(server, { invoiceId, paymentId, subscriptionId }) {
    const { payment, invoice } = merchant.orders.get(paymentId);
    if (server.release === "last" || !isRenewal(invoice) || payment.metadata?.manualPayment) return;
    const { subscription } = merchant.subscriptions.get(subscriptionId);
    if (subscription.cancelAtPeriodEnd && isLongAgo(server, endingSince.get(subscriptionId)))
      world.violate(invoiceId, `${paymentId} is charged although its subscription is ending`);
  }

  /** The kit must know of what it began itself, and of what the app has told it. */
  function isKnown(server, { by, toldAt }) {
    return by === "kit" || (toldAt && !(toldAt < world.forgotAt) && isLongAgo(server, toldAt));
  }

  /** A result is saved before it is reported, so no failure of UniBee's leads to another call. */
  function checkNotAnswered({ invoiceId, paymentId, refundId }) {
    const id = refundId ?? paymentId;
    const call = provider.answered.get(id);
    if (!call || call.startedAt < world.forgotAt) return;
    if (!world.wasInterrupted(call.startedAt, call.endedAt + SECOND))
      world.violate(invoiceId, `${id} went to the provider after its result`);
  }

  /** The promise itself: no new transaction begins beside money that has moved or is on its way. */
  function checkOnce(server, begun) {
    const { id, debt, part, owed, invoiceId } = begun;
    const others = [...provider.transactions.values()].filter(
      (other) =>
        other !== begun &&
        other.debt === debt &&
        !other.refundId &&
        ["paid", "pending"].includes(other.status) &&
        isKnown(server, other) &&
        // 0.2.0 guarded one invoice at a time.
        (server.release === "current" || other.invoiceId === invoiceId),
    );
    // If a customer has paid one part of a split invoice twice, its other parts are still owed.
    const owedByPart = new Map(others.map((other) => [other.part, other.owed]));
    const taken = [...owedByPart.values()].reduce((sum, amount) => sum + amount, 0);
    const isTooMuch = taken + owed > unibee.invoiceOf(invoiceId).totalAmount;
    const other = others.find((one) => one.part === part) ?? (isTooMuch && others[0]);
    if (!other) return;
    const scope = other.invoiceId === invoiceId ? "invoice" : "period";
    world.violate(
      invoiceId,
      `the kit began ${id} beside ${other.id} of the same ${scope}, which is ${other.status}`,
    );
  }

  /** `begun` is the transaction that the call has begun, if it has begun one. */
  return function onProviderCall(server, { order, request, begun }) {
    checkRequest(server, order, request);
    checkNotAnswered(order);
    if (order.refundId) return;
    checkStillOwed(server, order);
    checkNotEnding(server, order);
    if (begun) checkOnce(server, begun);
  };
}
