// What the merchant's staff do, as the manual tells them. A request that fails is simply given up.
import { HOUR, SECOND, START } from "./time.ts";
import { BUILT_IN_GATEWAY } from "./unibee.ts";

const NO_WAIT = { wait: false };

export function startOperators({ world, unibee, fleet, provider, queue, seen }) {
  const { time, chance, between, later, mix } = world;
  const rates = mix.people;
  const { merchant, scenarios } = unibee;
  const soon = (task) => later(between(10, 6 * HOUR), task);
  const note = (ids, text) => world.note(unibee.orderFor(ids).invoiceId, `operator: ${text}`);
  const operate = (gatewayId, call) => fleet.call(({ gateways }) => call(gateways[gatewayId]));

  /** Presses "collect" or "pay out". What is older than the store is checked at the provider first. */
  function press(record) {
    const { gatewayId, paymentId, refundId, createTime } = record;
    const isForgotten = 1000 * createTime < world.forgotAt;
    if (isForgotten && !mix.hasLookup && provider.find({ paymentId, refundId })) return;
    note(record, `presses for ${refundId ?? paymentId}`);
    return operate(gatewayId, (gateway) =>
      refundId ? gateway.payOut(refundId) : gateway.collect(paymentId),
    );
  }

  /** As the manual says, an app offers no link beside a debit that it has not seen end. */
  function offerLink({ paymentId, status }) {
    const called = provider.find({ paymentId });
    // A debit that has no id could not be told from a link, from before it begins until the kit has
    // heard of its money.
    const mayBeDebit = mix.provider.omitsIds
      ? !called || called.status === "pending" || called.status === "paid"
      : called?.status === "pending";
    if (status !== 10 || mayBeDebit || provider.untold.has(paymentId)) return;
    provider.offerLink(unibee.orderFor({ paymentId }));
  }

  function moveGateway({ payment, invoice }) {
    if (payment.status !== 10) return;
    payment.gatewayId = payment.gatewayId === 71 ? 72 : 71;
    invoice.gatewayId = payment.gatewayId;
    note(payment, `moves ${payment.paymentId} to gateway ${payment.gatewayId}`);
  }

  function onPayment(order) {
    const { payment } = order;
    if (chance(rates.operatorCalls)) soon(() => press({ ...payment, refundId: undefined }));
    if (chance(rates.markPaid)) soon(() => scenarios.markInvoicePaid(payment.invoiceId, NO_WAIT));
    for (let links = 0; links < 3 && chance(links > 0 ? 0.5 : rates.renewLink); links++)
      soon(() => offerLink(payment));
    if (chance(mix.unibee.moveGateway)) later(between(1, 10 * SECOND), () => moveGateway(order));
    // Passes are hours apart, and would otherwise seldom meet a payment that is being charged.
    if (chance(0.03))
      later(between(1, HOUR), () => fleet.call(({ reconciler }) => reconciler.run()));
  }

  function onSuccess(payment) {
    const { paymentId, totalAmount } = payment;
    // An upgrade in a period's last hours costs less than the two refunds below.
    if (totalAmount < 200) return;
    if (chance(rates.refund)) soon(() => scenarios.refund({ ...NO_WAIT, paymentId, amount: 100 }));
    if (chance(rates.refundAtProvider)) soon(() => provider.refundByHand(payment));
  }

  unibee.onEvent((type, { payment, refund }) => {
    if (time.now() < START || payment?.gatewayId === BUILT_IN_GATEWAY) return;
    if (type === "payment.created") onPayment(merchant.orders.get(payment.paymentId));
    if (type === "payment.success") onSuccess(payment);
    if (type === "refund.created" && chance(rates.operatorCalls)) soon(() => press(refund));
  });
  world.every(4 * rates.operatorCalls, queue.retryFailed);

  /** Does what an `outcome_unknown` says, some hours after being paged. */
  async function resolve(problem) {
    const { gatewayId, paymentId, refundId } = problem;
    const { state, version } = await operate(gatewayId, (gateway) =>
      refundId ? gateway.inspectRefund(refundId) : gateway.inspect(paymentId),
    );
    if (state !== "unknown") return;
    const found = provider.find(problem);
    note(problem, `finds ${found?.status ?? "nothing"} for ${refundId ?? paymentId}`);
    const hasResult = found && found.status !== "redirect";
    const result = hasResult ? found : { status: "failed", failureReason: "nothing moved" };
    await operate(gatewayId, (gateway) =>
      refundId
        ? gateway.reportRefund({ refundId, version, ...result })
        : gateway.reportPayment({ paymentId, version, ...result }),
    );
  }

  /** Closes a problem and does nothing about it, which must free nothing. */
  function dismiss(problem) {
    const { gatewayId, code, paymentId, refundId } = problem;
    seen.dismissed.push(problem);
    note(problem, `dismisses ${code}`);
    return operate(gatewayId, (gateway) => gateway.dismiss({ code, paymentId, refundId }));
  }

  seen.onProblem = (problem) => {
    seen.problems.push({ ...problem, raisedAt: time.now() });
    if (rates.resolvesProblems && problem.code === "outcome_unknown")
      later(between(HOUR, 9 * HOUR), () => resolve(problem));
    else if (chance(rates.dismisses)) soon(() => dismiss(problem));
  };
}
