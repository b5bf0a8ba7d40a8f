import { NO_DECIMALS } from "@unibee-kit/core/internal";
import { paymentDetail, refundDetail } from "../../deliveries/payloads.ts";
import { billed, cancelInvoice, invoiceView, issueInvoice } from "../invoices.ts";
import type { Merchant } from "../merchant.ts";
import { refundsOf, requestRefund } from "../refunds.ts";
import { check, found, isPositive, Panic } from "../refusal.ts";
import { isAmong, matches, type Params, pageOf, type Routes, textOf } from "./route.ts";
import { listTimeline } from "./timeline.ts";
import { payerOf } from "./user-routes.ts";

export function billingRoutes(merchant: Merchant): Routes {
  const orderOf = (paymentId: unknown) => found(merchant.orders, paymentId, "payment");
  const metadataOf = (params: Params) => ({ ...(params.metadata as object) });

  function newOneTimePayment(params: Params) {
    const user = payerOf(merchant, params);
    const plan = params.planId ? found(merchant.plans, params.planId, "plan") : undefined;
    const amount = plan?.amount ?? params.totalAmount;
    const currency = plan?.currency ?? textOf(params.currency).toUpperCase();
    check(isPositive(amount) && currency, "TotalAmount&Currency or PlanId needed");
    check(!NO_DECIMALS.includes(currency) || amount % 100 === 0, "this currency has no decimals");
    const items: Params[] = Array.isArray(params.items) ? params.items : [];
    check(
      items.every((item) => isPositive(item?.amount) && item.description),
      "item amount and description needed",
    );
    const sum = items.reduce((total, item) => total + Number(item.amount), 0);
    check(items.length === 0 || sum === amount, "sum of items should equal totalAmount");
    const { gatewayId } = found(merchant.gateways, params.gatewayId, "gateway");

    // In UniBee's order, which is what makes this call unsafe to repeat.
    const orders = [...merchant.orders.values()];
    for (const order of orders) {
      if (order.user === user && order.invoice.bizType === 1 && order.payment.status === 10)
        cancelInvoice(merchant, order.invoice.invoiceId);
    }
    const externalPaymentId = textOf(params.externalPaymentId);
    check(
      !orders.some(({ payment }) => payment.externalPaymentId === externalPaymentId),
      "same externalPaymentId exist",
    );

    const fields = {
      ...(externalPaymentId && { externalPaymentId }),
      returnUrl: textOf(params.redirectUrl),
      metadata: metadataOf(params),
    };
    const { paymentId, link } = billed(
      issueInvoice(merchant, {
        invoice: { invoiceName: "OneTime" },
        user,
        gatewayId,
        amount,
        currency,
        plan,
        payment: fields,
      }),
    );
    return {
      paymentId,
      externalPaymentId: orderOf(paymentId).payment.externalPaymentId,
      link,
      status: 10,
      action: null,
    };
  }

  return {
    "GET gateway/list": () => ({ gateways: [...merchant.gateways.values()] }),
    "GET payment/detail": ({ paymentId }) => ({ paymentDetail: paymentDetail(orderOf(paymentId)) }),

    "invoice/detail": ({ invoiceId }) => ({
      invoice: invoiceView(found(merchant.invoices, invoiceId, "invoice")),
    }),
    // As on UniBee, `userId` 0 lists everyone's.
    "invoice/list"(params) {
      const invoices = [...merchant.invoices.values()].filter(
        ({ invoice }) =>
          matches(invoice, params, ["userId"]) && isAmong(invoice.status, params.status),
      );
      return {
        invoices: pageOf(invoices, params)?.map(invoiceView) ?? null,
        total: invoices.length,
      };
    },

    "payment/list"(params) {
      const orders = [...merchant.orders.values()].filter(
        ({ payment, user }) =>
          matches(payment, params, ["gatewayId", "userId", "status", "currency"]) &&
          matches(user, params, ["email"]),
      );
      return {
        paymentDetails: pageOf(orders, params)?.map(paymentDetail) ?? null,
        total: orders.length,
      };
    },

    "GET payment/refund/detail"({ refundId }) {
      const refund = merchant.refunds.get(textOf(refundId));
      if (!refund) throw new Panic();
      return { refundDetail: refundDetail(orderOf(refund.paymentId), refund) };
    },

    // As on UniBee: `paymentId` is required and then ignored, and the list is not paged.
    "payment/refund/list"(params) {
      const details = [...merchant.refunds.values()]
        .filter((refund) => matches(refund, params, ["status", "userId", "gatewayId"]))
        .reverse()
        .map((refund) => refundDetail(orderOf(refund.paymentId), refund));
      return { refundDetails: details.length > 0 ? details : null, total: details.length };
    },

    "payment/timeline/list": (params) => listTimeline(merchant, params),

    "POST payment/refund/new"(params) {
      const externalRefundId = textOf(params.externalRefundId);
      check(externalRefundId, "externalRefundId is required");
      check(
        textOf(params.currency).toUpperCase() === orderOf(params.paymentId).payment.currency,
        "currency not match",
      );
      check(
        refundsOf(merchant, params.paymentId).every(
          (one) => one.externalRefundId !== externalRefundId,
        ),
        "same externalRefundId exist",
      );
      const { refundId, paymentId, status } = requestRefund(merchant, params.paymentId, {
        externalRefundId,
        refundAmount: Number(params.refundAmount),
        refundComment: textOf(params.reason),
        metadata: metadataOf(params),
      });
      return { refundId, paymentId, externalRefundId, status };
    },

    "POST subscription/payment/new": newOneTimePayment,
  };
}
