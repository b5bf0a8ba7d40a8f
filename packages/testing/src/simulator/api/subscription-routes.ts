import { narrow } from "../../deliveries/blank.ts";
import { AUTOMATIC_PAYMENT_LEAD } from "../calendar.ts";
import { cancelInvoice, markInvoicePaid } from "../invoices.ts";
import type { BookedInvoice, Merchant } from "../merchant.ts";
import { check, found, Panic } from "../refusal.ts";
import {
  checkOut,
  firstInvoice,
  renew,
  setCancelAtPeriodEnd,
  subscriptionsOf,
} from "../subscriptions/actions.ts";
import { type ChangeOrder, previewChange, submitChange } from "../subscriptions/changes.ts";
import { cancel } from "../subscriptions/life-cycle.ts";
import { nextInvoice } from "../subscriptions/renewals.ts";
import { changeView, detailView, givesAccess, rowView } from "../subscriptions/views.ts";
import { confirmTotal, discountIn, itemsIn, termsIn } from "./orders.ts";
import { isAmong, isByChange, matches, type Params, pageOf, type Routes, textOf } from "./route.ts";
import { payerOf, sameExternalId } from "./user-routes.ts";

function invoiceAnswer(issued: BookedInvoice | undefined) {
  const { invoiceId = "", paymentId = "", link = "", status = 3 } = issued?.invoice ?? {};
  return { invoiceId, paymentId, link, paid: status === 3, action: null };
}

function noteOn(issued: BookedInvoice | undefined): string {
  if (!issued) return "Will Effect At Period End";
  return issued.invoice.status === 3 ? "Success" : "Payment Action Required";
}

export function subscriptionRoutes(merchant: Merchant): Routes {
  const named = ({ subscriptionId }: Params) =>
    found(merchant.subscriptions, subscriptionId, "subscription");

  function orderIn(planId: unknown, params: Params) {
    const items = itemsIn(merchant, planId, params);
    const { discount, discountMessage } = discountIn(merchant, items.plan, params);
    return { order: { ...items, discount }, discountMessage };
  }

  function signupIn(params: Params) {
    const { order, discountMessage } = orderIn(params.planId, params);
    const trialEnd = Number(params.trialEnd) || 0;
    return {
      signup: { ...order, ...termsIn(merchant, order.plan, params), trialEnd },
      discountMessage,
    };
  }

  function changeIn(params: Params, prorationDate?: unknown) {
    const { order, discountMessage } = orderIn(params.newPlanId, params);
    const gatewayId = Number(params.gatewayId) || undefined;
    if (gatewayId) found(merchant.gateways, gatewayId, "gateway");
    const timing = {
      effect: params.effectImmediate,
      prorationDate: Number(prorationDate) || undefined,
    };
    return { order: { ...order, ...timing, gatewayId } satisfies ChangeOrder, discountMessage };
  }

  return {
    "subscription/detail": (params) => detailView(merchant, named(params)),
    "subscription/user_subscription_detail"({ userId, productId }) {
      const booked = subscriptionsOf(merchant, Number(userId), productId).find(givesAccess);
      return booked && detailView(merchant, booked);
    },
    "subscription/list"(params) {
      const rows = [...merchant.subscriptions.values()].filter(
        ({ subscription, user }) =>
          sameExternalId(user, params) &&
          matches(subscription, params, ["userId"]) &&
          isAmong(subscription.status, params.status) &&
          isAmong(subscription.planId, params.planIds) &&
          isAmong(subscription.productId, params.productIds),
      );
      if (isByChange(params)) rows.sort((a, b) => a.revision - b.revision);
      const page = pageOf(rows, params)?.map((booked) => rowView(merchant, booked));
      return { subscriptions: page ?? null, total: rows.length };
    },

    "POST subscription/create_preview"(params) {
      const { signup, discountMessage } = signupIn(params);
      const { quantity, addons, discount = null } = signup;
      const plan = { ...signup.plan, multiCurrencies: null };
      const draft = firstInvoice(merchant, signup);
      const invoice = narrow("Invoice", draft);
      return { ...draft, plan, quantity, addons, discount, discountMessage, invoice };
    },
    "POST subscription/create_submit"(params) {
      // In UniBee's order: the user is created even if the rest is refused.
      const user = payerOf(merchant, params);
      const gatewayId = Number(params.gatewayId);
      check(merchant.gateways.has(gatewayId), "Gateway invalid");
      const { signup, discountMessage } = signupIn(params);
      check(!discountMessage, discountMessage);
      confirmTotal(firstInvoice(merchant, signup), params);
      const issued = checkOut(merchant, {
        ...signup,
        user,
        gatewayId,
        countryCode: textOf(params.vatCountryCode),
        vatNumber: textOf(params.vatNumber),
        startIncomplete: params.startIncomplete === true,
        paymentMethodId: textOf(params.paymentMethodId),
        payment: { returnUrl: textOf(params.returnUrl) },
      });
      const { subscription } = detailView(merchant, named({ ...issued.invoice }));
      // As recorded: the card has been charged and the subscription is active, yet the call fails.
      check(!subscription?.defaultPaymentMethodId, "invoice not paid");
      return { ...invoiceAnswer(issued), subscription, user, token: `UniBee.Portal.${user.id}` };
    },

    "POST subscription/cancel": (params) => cancel(merchant, named(params)),
    "POST subscription/cancel_at_period_end": (params) =>
      setCancelAtPeriodEnd(merchant, named(params), true),
    "POST subscription/cancel_last_cancel_at_period_end": (params) =>
      setCancelAtPeriodEnd(merchant, named(params), false),
    "POST subscription/renew"(params) {
      const answer = invoiceAnswer(renew(merchant, named(params)));
      return { ...answer, subscription: detailView(merchant, named(params)).subscription };
    },

    "GET subscription/preview_subscription_next_invoice"(params) {
      const booked = named(params);
      return {
        subscription: detailView(merchant, booked).subscription,
        invoice: narrow("Invoice", nextInvoice(merchant, booked)),
        subscriptionPendingUpdate: changeView(merchant, booked, booked.change),
      };
    },
    "POST subscription/update_preview"(params) {
      const { order, discountMessage } = changeIn(params);
      const preview = previewChange(merchant, named(params), order);
      const { totalAmount, originAmount, discountAmount, currency } = preview.invoice;
      return {
        totalAmount,
        originAmount,
        discountAmount,
        currency,
        discountMessage,
        discount: order.discount ?? null,
        prorationDate: preview.prorationDate,
        invoice: narrow("Invoice", preview.invoice),
        nextPeriodInvoice: narrow("Invoice", preview.nextPeriodInvoice),
      };
    },
    "POST subscription/update_submit"(params) {
      const booked = named(params);
      const { order, discountMessage } = changeIn(params, params.prorationDate);
      if (discountMessage) throw new Panic();
      confirmTotal(previewChange(merchant, booked, order).invoice, params, "system_assert: ");
      const returnUrl = textOf(params.returnUrl);
      const { change, issued } = submitChange(merchant, booked, { ...order, returnUrl });
      return {
        ...invoiceAnswer(issued),
        note: change ? noteOn(issued) : "",
        subscriptionPendingUpdate: changeView(merchant, booked, change),
      };
    },

    "GET subscription/config": () => ({
      config: {
        downgradeEffectImmediately: false,
        upgradeProration: true,
        incompleteExpireTime: merchant.gracePeriod,
        tryAutomaticPaymentBeforePeriodEnd: AUTOMATIC_PAYMENT_LEAD,
      },
    }),

    "POST invoice/cancel"({ invoiceId }) {
      const { invoice } = found(merchant.invoices, invoiceId, "invoice");
      check(invoice.status !== 3, "invoice not in processing status");
      cancelInvoice(merchant, invoice.invoiceId);
    },
    "POST invoice/mark_wire_transfer_success": ({ invoiceId, transferNumber }) =>
      markInvoicePaid(
        merchant,
        found(merchant.invoices, invoiceId, "invoice"),
        textOf(transferNumber),
      ),
  };
}
