// Mollie as an External Gateway. It is tested against a fake written from Mollie's docs, and has
// never met Mollie itself.
import {
  MollieApiError,
  type MollieClient,
  type Payment,
  type Refund,
  SequenceType,
} from "@mollie/api-client";
import type { ChargeResult, ExternalGateway, GatewayHandlers, RefundResult } from "unibee-kit";

interface MollieOptions {
  mollie: MollieClient;
  /** The public address of the route that calls `onMollieWebhook`. */
  webhookUrl: string;
  /** Where a customer goes after paying, if UniBee names no page. */
  defaultReturnUrl: string;
  /** Gives the id of this user's Mollie customer, which you create once and keep. */
  customerOf(externalUserId: string | undefined): Promise<string>;
}

function paymentResult(payment: Payment): ChargeResult {
  const { id: externalTransactionId, status, amount } = payment;
  // Mollie still calls a payment paid after a chargeback. One of a part needs a person too.
  if (Number(payment.amountChargedBack?.value) > 0)
    return { status: "failed", externalTransactionId, failureReason: "charged back" };
  if (status === "paid")
    return {
      status,
      externalTransactionId,
      amountDecimal: amount.value,
      currency: amount.currency,
    };
  if (status === "failed" || status === "canceled" || status === "expired")
    return { status: "failed", externalTransactionId, failureReason: status };
  const paymentLink = status === "open" && payment.getCheckoutUrl();
  if (paymentLink) return { status: "redirect", externalTransactionId, paymentLink };
  return { status: "pending", externalTransactionId };
}

function refundResult({ id: externalRefundId, status }: Refund): RefundResult {
  if (status === "refunded") return { status: "refunded", externalRefundId };
  if (status === "failed" || status === "canceled")
    return { status: "failed", externalRefundId, failureReason: status };
  return { status: "pending", externalRefundId };
}

/** With a 422, Mollie has refused and done nothing. After any other error, money may have moved. */
function failIfRefused(error: unknown) {
  if (!(error instanceof MollieApiError && error.statusCode === 422)) throw error;
  return { status: "failed", failureReason: error.message } as const;
}

const idsOf = ({ metadata }: Payment | Refund): { paymentId?: string; refundId?: string } =>
  Object(metadata);

export function mollieHandlers(options: MollieOptions): GatewayHandlers {
  const { mollie, webhookUrl, defaultReturnUrl, customerOf } = options;
  return {
    // Mollie keeps a key for an hour. A later repeat rests on the lookups alone.
    async charge(request) {
      const { paymentId, customerPresent, previous } = request;
      // Mollie cannot cancel most open payments, so the old page is reused until it expires.
      if (previous?.status === "redirect" && previous.externalTransactionId) {
        const earlier = paymentResult(await mollie.payments.get(previous.externalTransactionId));
        if (earlier.status !== "failed") return earlier;
      }
      // A first payment shows Mollie's page and saves a mandate. A recurring one charges that.
      const payment = mollie.payments.create({
        sequenceType: customerPresent ? SequenceType.first : SequenceType.recurring,
        redirectUrl: customerPresent ? (request.returnUrl ?? defaultReturnUrl) : undefined,
        customerId: await customerOf(request.user?.externalUserId),
        amount: { value: request.amountDecimal, currency: request.currency },
        description: `Invoice ${request.invoiceId}`,
        metadata: { paymentId },
        webhookUrl,
        idempotencyKey: request.idempotencyKey,
      });
      return payment.then(paymentResult, failIfRefused);
    },

    async lookup({ paymentId, externalTransactionId, user }) {
      if (externalTransactionId)
        return paymentResult(await mollie.payments.get(externalTransactionId));
      const customerId = await customerOf(user?.externalUserId);
      for await (const payment of mollie.customerPayments.iterate({ customerId }))
        if (idsOf(payment).paymentId === paymentId) return paymentResult(payment);
      return { status: "not_found" };
    },

    async refund({ refundId, externalTransactionId, amountDecimal, currency, idempotencyKey }) {
      if (!externalTransactionId) return { status: "failed", failureReason: "No charge is known" };
      const refund = mollie.paymentRefunds.create({
        paymentId: externalTransactionId,
        amount: { value: amountDecimal, currency },
        metadata: { refundId },
        idempotencyKey,
      });
      return refund.then(refundResult, failIfRefused);
    },

    async lookupRefund({ refundId, externalRefundId, charge }) {
      if (!charge.externalTransactionId) throw new Error("No charge is known");
      const refunds = mollie.paymentRefunds.iterate({ paymentId: charge.externalTransactionId });
      for await (const refund of refunds)
        if (refund.id === externalRefundId || idsOf(refund).refundId === refundId)
          return refundResult(refund);
      return { status: "not_found" };
    },
  };
}

/**
 * Mollie's webhook is unsigned, and names only a payment, even when a refund has changed. Answer
 * 200 once this resolves. If it rejects, answer 500, and Mollie calls again.
 */
export async function onMollieWebhook(gateway: ExternalGateway, mollie: MollieClient, id: string) {
  const { paymentId } = await gateway.refresh({ externalTransactionId: id });
  if (!paymentId) return;

  for await (const refund of mollie.paymentRefunds.iterate({ paymentId: id })) {
    const { outcome } = await gateway.refresh({ externalRefundId: refund.id });
    const isFromDashboard = outcome === "unknown" && !idsOf(refund).refundId;
    if (!isFromDashboard || refund.status !== "refunded") continue;
    await gateway.recordRefund({
      paymentId,
      externalRefundId: refund.id,
      amountDecimal: refund.amount.value,
      currency: refund.amount.currency,
    });
  }
}
