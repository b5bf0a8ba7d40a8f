// Much of a run's time would go into JSON that says nothing, so bodies leave out most empty fields.
import { BLANKS } from "../../packages/testing/src/deliveries/blank.ts";

const KEPT_WHEN_EMPTY = new Set([
  "gatewayPaymentId",
  "cancelAtPeriodEnd",
  "invoiceId",
  "link",
  "status",
  "totalAmount",
  "periodStart",
  "productId",
  "subscription",
  "user",
]);
for (const [name, fields] of BLANKS) {
  const kept = Object.entries(fields).filter(([field]) => KEPT_WHEN_EMPTY.has(field));
  BLANKS.set(name, Object.fromEntries(kept));
}

/** An invoice repeats the records that stand beside it in a payment's body. */
function trimPayment({ payment, invoice, user }) {
  const { gateway: _a, payment: _b, userAccount: _c, userSnapshot: _d, ...rest } = invoice;
  return { payment, invoice: rest, user };
}

export function trimEvent(type, payload) {
  if (type.startsWith("payment.")) return trimPayment(payload);
  if (type.startsWith("invoice.")) return { ...payload, gateway: null, userSnapshot: null };
  return payload;
}

export function trimAnswer({ data, ...envelope }) {
  if (data?.paymentDetail) data.paymentDetail = trimPayment(data.paymentDetail);
  if (data?.paymentDetails) data.paymentDetails = data.paymentDetails.map(trimPayment);
  return { ...envelope, data };
}
