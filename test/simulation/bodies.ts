// Most of a run's time would go into JSON that nothing reads, so bodies keep what the kit uses.
import { BLANKS } from "../../packages/testing/src/deliveries/blank.ts";

const FILLED = new Set([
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
for (const [name, fields] of BLANKS)
  BLANKS.set(
    name,
    Object.fromEntries(Object.entries(fields).filter(([field]) => FILLED.has(field))),
  );

const user = (one) => one && { id: one.id, externalUserId: one.externalUserId };

const payment = (one) => ({
  paymentId: one.paymentId,
  invoiceId: one.invoiceId,
  subscriptionId: one.subscriptionId,
  userId: one.userId,
  gatewayId: one.gatewayId,
  gatewayPaymentId: one.gatewayPaymentId,
  status: one.status,
  totalAmount: one.totalAmount,
  currency: one.currency,
  splitSequence: one.splitSequence,
  paidTime: one.paidTime,
  createTime: one.createTime,
});

const invoice = (one) => ({
  invoiceId: one.invoiceId,
  paymentId: one.paymentId,
  gatewayId: one.gatewayId,
  status: one.status,
  totalAmount: one.totalAmount,
  createTime: one.createTime,
});

const paymentDetail = (one) => ({
  payment: payment(one.payment),
  invoice: invoice(one.invoice),
  user: user(one.user),
});

const invoiceEvent = (one) =>
  Object.assign(invoice(one), {
    subscriptionId: one.subscriptionId,
    refundId: one.refundId,
    userAccount: user(one.userAccount),
  });

const logRow = ({ id, endpointId, webhookEvent, createTime, response, body }) => ({
  id,
  endpointId,
  webhookEvent,
  createTime,
  response,
  body,
});

export function trimEvent(type, payload) {
  if (type.startsWith("payment.")) return paymentDetail(payload);
  return type.startsWith("invoice.") ? invoiceEvent(payload) : payload;
}

export function trimAnswer({ data, ...envelope }) {
  if (data?.paymentDetail) data.paymentDetail = paymentDetail(data.paymentDetail);
  if (data?.paymentDetails) data.paymentDetails = data.paymentDetails.map(paymentDetail);
  if (data?.endpointLogList) data.endpointLogList = data.endpointLogList.map(logRow);
  for (const row of data?.paymentTimeLines ?? []) row.payment = payment(row.payment);
  return { ...envelope, data };
}
