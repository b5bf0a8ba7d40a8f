import { createHmac } from "node:crypto";
import type { Refund } from "@unibee-kit/core";
import { markFailed, markPaid, setLink } from "../invoices.ts";
import type { BookedOrder, Merchant } from "../merchant.ts";
import { markRefunded, markRefundFailed, openRefund, refundsOf } from "../refunds.ts";
import { check, found, isPositive } from "../refusal.ts";
import { type Params, type Routes, textOf } from "./route.ts";

const WINDOW_SECONDS = 12 * 3600;

export function signedRoutes(
  merchant: Merchant,
  keys: Readonly<Record<number, string>>,
  wallClock: () => number,
): Routes {
  /** Checks a call's signature, and gives the provider's id. */
  function verify(params: Params, gatewayId: number, id: unknown, externalField: string): string {
    const externalId = textOf(params[externalField]);
    const { timestamp, signature } = params;
    const key = keys[gatewayId];
    check(externalId, `${externalField} is required`);
    check(key, "gateway is not external");
    check(!params.gatewayId || params.gatewayId === gatewayId, "gatewayId not match");
    check(
      isPositive(timestamp) && Math.abs(timestamp - wallClock() / 1000) <= WINDOW_SECONDS,
      "timestamp expired",
    );
    const expected = createHmac("sha256", key)
      .update([id, externalId, timestamp].join("|"))
      .digest("hex");
    check(signature === expected, "invalid signature");
    return externalId;
  }

  type OrderStep = (
    order: BookedOrder,
    transactionId: string,
    params: Params,
  ) => object | undefined;

  function onOrder(idField: "paymentId" | "invoiceId", step: OrderStep) {
    return (params: Params) => {
      const id = params[idField];
      const order =
        idField === "paymentId"
          ? found(merchant.orders, id, "payment")
          : found(merchant.invoices, id, "invoice").parts[0];
      check(order, "invoice has no payment");
      const { paymentId, invoiceId, gatewayId } = order.payment;
      const extra = step(order, verify(params, gatewayId, id, "externalTransactionId"), params);
      return {
        invoiceId,
        ...(idField === "paymentId" && { paymentId }),
        status: "success",
        ...extra,
      };
    };
  }

  function onRefund(step: (refund: Refund, externalRefundId: string, params: Params) => void) {
    return (params: Params) => {
      const refund = found(merchant.refunds, params.refundId, "refund");
      const externalRefundId = verify(
        params,
        refund.gatewayId,
        refund.refundId,
        "externalRefundId",
      );
      step(refund, externalRefundId, params);
      return { refundId: refund.refundId, paymentId: refund.paymentId, status: "success" };
    };
  }

  const paid: OrderStep = (order, transactionId, { paidTime }) => {
    markPaid(merchant, order, transactionId, isPositive(paidTime) ? paidTime : undefined);
    return { paymentId: order.payment.paymentId, subscriptionId: order.payment.subscriptionId };
  };

  return {
    "POST payment/external_gateway_payment/mark_paid": onOrder("paymentId", paid),
    "POST payment/external_gateway_payment/mark_failed": onOrder(
      "paymentId",
      (order, _, params) => {
        markFailed(merchant, order, textOf(params.failureReason));
      },
    ),
    "POST payment/external_gateway_payment/update_link": onOrder(
      "paymentId",
      (order, _, params) => {
        setLink(order, params.paymentLink);
      },
    ),
    "POST payment/external_gateway_refund/mark_success": onRefund((refund, externalRefundId) =>
      markRefunded(merchant, refund, externalRefundId),
    ),
    "POST payment/external_gateway_refund/mark_failed": onRefund((refund, _, params) => {
      const reason = textOf(params.failureReason);
      check(reason, "failureReason is required");
      markRefundFailed(merchant, refund, reason);
    }),
    "POST invoice/external_gateway_invoice/mark_paid": onOrder("invoiceId", paid),
    "POST invoice/external_gateway_invoice/update_payment_link": onOrder(
      "invoiceId",
      (order, _, { paymentLink }) => {
        setLink(order, paymentLink);
        return { paymentLink };
      },
    ),
    "POST invoice/external_gateway_invoice/mark_refunded": onOrder(
      "invoiceId",
      (order, externalRefundId) => {
        const known = refundsOf(merchant, order.payment.paymentId).find(
          (one) => one.gatewayRefundId === externalRefundId,
        );
        const refund = known ?? openRefund(merchant, order, { externalRefundId });
        markRefunded(merchant, refund, externalRefundId);
        return { refundId: refund.refundId };
      },
    ),
  };
}
