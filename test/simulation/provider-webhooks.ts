// The provider's own webhooks, and the app's route that passes them on to the kit.
import { HOUR, MINUTE } from "./time.ts";

export function createProviderWebhooks(world, fleet, transactions) {
  const { time, strikes, between, mix } = world;
  /** The payments for which the kit may wait for a debit that does not exist. */
  const misreported = new Set();

  /** With no id, `pending` looks like a new debit once it is over, and is taken for every open link. */
  function isMisleading(transaction, result) {
    if (result.status !== "pending" || result.externalTransactionId) return false;
    const hasOtherLink = [...transactions.values()].some(
      (one) => one.paymentId === transaction.paymentId && one.status === "redirect",
    );
    return transaction.status !== "pending" || hasOtherLink;
  }

  /** The provider repeats a webhook until the app has taken it, and sometimes after. */
  function send(gatewayId, route, tries = 0) {
    const again = (ms) => time.after(ms, () => send(gatewayId, route, tries + 1));
    if (tries === 0 && strikes(mix.provider.repeatsWebhook)) again(between(1, HOUR));
    fleet
      .call(({ gateways }, server) => route(gateways[gatewayId], server))
      .catch((error) => {
        // With a GatewayError the kit has raised a problem, so the app answers the webhook.
        if (error.name !== "GatewayError") again(Math.min(HOUR, MINUTE * 2 ** tries));
      });
  }

  function report(gateway, { paymentId, refundId }, result) {
    if (refundId) return gateway.reportRefund({ refundId, ...result });
    return gateway.reportPayment({ paymentId, ...result });
  }

  function refresh(gateway, { id, refundId }) {
    return gateway.refresh(refundId ? { externalRefundId: id } : { externalTransactionId: id });
  }

  function tell(transaction, result) {
    send(transaction.gatewayId, async (gateway, server) => {
      // 0.2.0 has no `refresh`, and kept no list of the provider's ids for a later release.
      const refreshes = mix.tellsBy === "refresh" && !mix.upset;
      const startedAt = time.now();
      if (!refreshes && isMisleading(transaction, result)) misreported.add(transaction.paymentId);
      const told = refreshes ? refresh(gateway, transaction) : report(gateway, transaction, result);
      const { outcome } = await told;
      const verb = refreshes ? "refreshes" : `reports ${result.status} for`;
      world.note(transaction.invoiceId, `${server.name}: ${verb} ${transaction.id}: ${outcome}`);
      // docs/reliability.md has this limit: the kit has not saved the transaction's id yet.
      const { paidAt } = transaction;
      const hadOutage = world.wasInterrupted(paidAt, paidAt + MINUTE);
      const isRecent = time.now() - paidAt < (hadOutage ? mix.reconcileEveryMs + HOUR : MINUTE);
      if (outcome === "unknown" && transaction.wasReversed && isRecent)
        transaction.wasReversedUnseen = true;
      const isSaved = outcome !== "unknown" && !world.wasInterrupted(startedAt);
      if (isSaved && ["paid", "pending"].includes(result.status)) transaction.toldAt ??= time.now();
    });
  }

  return { send, tell, misreported };
}
