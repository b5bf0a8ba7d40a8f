import type { PaymentDetail } from "./models/index.ts";

/**
 * @example
 * const paid = payment.status === PaymentStatus.Paid;
 */
export const PaymentStatus = { Pending: 10, Paid: 20, Failed: 30, Cancelled: 40 } as const;

/**
 * @example
 * const done = refund.status === RefundStatus.Refunded;
 */
export const RefundStatus = {
  Pending: 10,
  Refunded: 20,
  Failed: 30,
  Cancelled: 40,
  Reversed: 50,
} as const;

/**
 * @example
 * const paid = invoice.status === InvoiceStatus.Paid;
 */
export const InvoiceStatus = {
  Pending: 1,
  Processing: 2,
  Paid: 3,
  Failed: 4,
  Cancelled: 5,
  Reversed: 6,
} as const;

/**
 * @example
 * const active = subscription.status === SubscriptionStatus.Active;
 */
export const SubscriptionStatus = {
  Pending: 1,
  Active: 2,
  Cancelled: 4,
  Expired: 5,
  Suspended: 6,
  Incomplete: 7,
  Processing: 8,
  Failed: 9,
} as const;

/**
 * @example
 * const external = gateways.filter((gateway) => gateway.gatewayType === GatewayType.External);
 */
export const GatewayType = { External: 8 } as const;

/**
 * Whether a payment belongs to an External Gateway, so that your provider must collect it.
 *
 * @example
 * webhooks.on("payment.success", (event) => count(isExternalPayment(event.data)));
 */
export function isExternalPayment({ gateway }: Pick<PaymentDetail, "gateway">): boolean {
  return gateway?.gatewayType === GatewayType.External || gateway?.gatewayName === "external";
}

/**
 * Whether an invoice is a refund's credit note. UniBee sends `invoice.paid` for those too.
 *
 * @example
 * webhooks.on("invoice.paid", ({ data }) => isCreditNote(data) || sendReceipt(data));
 */
export function isCreditNote(invoice: { totalAmount?: number; refundId?: string }): boolean {
  return Boolean(invoice.refundId) || (invoice.totalAmount ?? 0) < 0;
}
