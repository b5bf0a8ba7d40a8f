// The built-in gateway, which stands for a card provider such as Stripe.
import { markFailed, markPaid, pendingPayments } from "./invoices.ts";
import { type BookedInvoice, BUILT_IN_GATEWAY, type Merchant } from "./merchant.ts";
import { check } from "./refusal.ts";

/** Charges the card for the invoice's pending payments, unless a test has asked for a decline. */
export function chargeSavedCard(merchant: Merchant, booked: BookedInvoice): void {
  for (const order of booked.parts.filter(({ payment }) => payment.status === 10)) {
    if (merchant.declinesCard()) markFailed(merchant, order, "card declined");
    else markPaid(merchant, order, `card-${order.payment.paymentId}`);
  }
}

function paymentsAtCheckout(merchant: Merchant, booked: BookedInvoice) {
  const { invoiceId, gatewayId } = booked.invoice;
  check(
    gatewayId === BUILT_IN_GATEWAY,
    `Invoice ${invoiceId} is at gateway ${gatewayId}. Only gateway ${BUILT_IN_GATEWAY} takes a test card.`,
  );
  return pendingPayments(merchant, booked);
}

/** The customer pays at the provider's checkout, which saves the card for renewals. */
export function payByCard(merchant: Merchant, booked: BookedInvoice): void {
  const orders = paymentsAtCheckout(merchant, booked);
  const { subscription } = booked.records;
  if (subscription) subscription.defaultPaymentMethodId = "test-card";
  for (const order of orders) markPaid(merchant, order, `card-${order.payment.paymentId}`);
}

/** The provider declines the customer's card. The invoice stays open. */
export function declineCard(merchant: Merchant, booked: BookedInvoice): void {
  for (const order of paymentsAtCheckout(merchant, booked))
    markFailed(merchant, order, "card declined");
}
