import type { UserAccount } from "@unibee-kit/core";
import { paymentDetail, refundDetail } from "../../deliveries/payloads.ts";
import { findOrAddUser, issue, refundsOf, requestRefund } from "../billing.ts";
import type { Books } from "../books.ts";
import { check, found, isPositive } from "../refusal.ts";
import { cancelPayment } from "../settlement.ts";
import { matches, type Params, pageOf, type Routes, textOf } from "./route.ts";

export function billingRoutes(books: Books): Routes {
  const orderOf = (paymentId: unknown) => found(books.orders, paymentId, "payment");
  const metadataOf = (params: Params) => ({ ...(params.metadata as object) });

  function payerOf({ userId, externalUserId, email }: Params): UserAccount {
    if (userId) return found(books.users, userId, "user");
    check(externalUserId && email, "ExternalUserId&Email or UserId needed");
    return findOrAddUser(books, { externalUserId: textOf(externalUserId), email: textOf(email) });
  }

  function newOneTimePayment(params: Params) {
    const user = payerOf(params);
    const plan = params.planId ? found(books.plans, params.planId, "plan") : undefined;
    const amount = plan?.amount ?? params.totalAmount;
    const currency = plan?.currency ?? textOf(params.currency).toUpperCase();
    check(isPositive(amount) && currency, "TotalAmount&Currency or PlanId needed");
    check(
      !["JPY", "KRW", "VND"].includes(currency) || amount % 100 === 0,
      "this currency has no decimals",
    );
    const items: Params[] = Array.isArray(params.items) ? params.items : [];
    check(
      items.every((item) => isPositive(item?.amount) && item.description),
      "item amount and description needed",
    );
    const sum = items.reduce((total, item) => total + Number(item.amount), 0);
    check(items.length === 0 || sum === amount, "sum of items should equal totalAmount");
    const { gatewayId } = found(books.gateways, params.gatewayId, "gateway");

    // In UniBee's order, which is what makes this call unsafe to repeat.
    const orders = [...books.orders.values()];
    for (const order of orders) {
      if (order.user === user && !order.subscription && order.payment.status === 10)
        cancelPayment(books, order);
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
    const { paymentId, link } = issue(books, {
      reason: "OneTime",
      user,
      gatewayId,
      amount,
      currency,
      plan,
      payment: fields,
    });
    return {
      paymentId,
      externalPaymentId: orderOf(paymentId).payment.externalPaymentId,
      link,
      status: 10,
      action: null,
    };
  }

  return {
    "GET gateway/list": () => ({ gateways: [...books.gateways.values()] }),
    "GET payment/detail": ({ paymentId }) => ({ paymentDetail: paymentDetail(orderOf(paymentId)) }),

    "GET payment/list"(params) {
      const orders = [...books.orders.values()].filter(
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
      const refund = found(books.refunds, refundId, "refund");
      return { refundDetail: refundDetail(orderOf(refund.paymentId), refund) };
    },

    "GET payment/refund/list"(params) {
      const order = orderOf(params.paymentId);
      const refunds = refundsOf(books, params.paymentId).filter((one) =>
        matches(one, params, ["status"]),
      );
      const details = refunds.toReversed().map((refund) => refundDetail(order, refund));
      return { refundDetails: details.length > 0 ? details : null, total: details.length };
    },

    "POST payment/refund/new"(params) {
      const externalRefundId = textOf(params.externalRefundId);
      check(externalRefundId, "externalRefundId is required");
      check(
        textOf(params.currency).toUpperCase() === orderOf(params.paymentId).payment.currency,
        "currency not match",
      );
      check(
        refundsOf(books, params.paymentId).every(
          (one) => one.externalRefundId !== externalRefundId,
        ),
        "same externalRefundId exist",
      );
      const { refundId, paymentId, status } = requestRefund(books, params.paymentId, {
        externalRefundId,
        refundAmount: Number(params.refundAmount),
        refundComment: textOf(params.reason),
        metadata: metadataOf(params),
      });
      return { refundId, paymentId, externalRefundId, status };
    },

    "POST subscription/payment/new": newOneTimePayment,

    "POST subscription/create_submit"(params) {
      const plan = found(books.plans, params.planId, "plan");
      const { gatewayId } = found(books.gateways, params.gatewayId, "gateway");
      const user = payerOf(params);
      const { amount, currency } = plan;
      const payment = { returnUrl: textOf(params.returnUrl) };
      const { subscriptionId, link } = issue(books, {
        reason: "SubscriptionCreate",
        user,
        gatewayId,
        amount,
        currency,
        plan,
        payment,
      });
      return { subscription: books.subscriptions.get(subscriptionId), user, paid: false, link };
    },
  };
}
