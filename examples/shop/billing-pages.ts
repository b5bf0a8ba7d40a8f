import { html } from "hono/html";
import type { ActiveSubscription, BilledSubscription, Billing, BillingInvoice } from "unibee-kit";
import { button, day, fact, hidden, notice, type Page, price, seats } from "./layout.ts";
import type { User } from "./users.ts";

function periodEndLabel({ state, cancelAtPeriodEnd }: BilledSubscription): string {
  if (state === "past_due") return "Was due";
  return cancelAtPeriodEnd ? "Ends" : "Renews";
}

function subscriptionCard(subscription: BilledSubscription) {
  const { subscriptionId, planName, quantity, state, periodEnd, cancelAtPeriodEnd } = subscription;
  const { discountCode, scheduledChange: change, nextInvoice: next } = subscription;
  return html`<section>
    <dl>
      ${fact("Plan", `${planName}, ${seats(quantity)}`)}
      ${fact("Status", html`<span class="badge ${state}">${state.replace("_", " ")}</span>`)}
      ${fact("Discount", discountCode)}
      ${fact("Changes to", change && `${change.planName}, ${seats(change.quantity)}`)}
      ${fact("Next invoice", state !== "past_due" && next && price(next.amount, next.currency))}
      ${fact(periodEndLabel(subscription), day(periodEnd))}
    </dl>
    <div class="buttons">
      <form action="/plans">${hidden({ subscriptionId })}<button class="quiet">Change plan or seats</button></form>
      ${cancelAtPeriodEnd ? button("/resume", "Resume", { subscriptionId }) : button("/cancel", "Cancel", { subscriptionId })}
    </div>
  </section>`;
}

/** A refund is an invoice of its own, with a negative amount. */
const REFUND_STATES: Record<BillingInvoice["status"], string> = {
  open: "refund on its way",
  paid: "refund paid out",
  failed: "refund failed",
  cancelled: "refund cancelled",
  reversed: "refund reversed",
};

function statusOf({ status, amount, refundedAmount, pendingRefundAmount }: BillingInvoice): string {
  if (amount < 0) return REFUND_STATES[status];
  if (pendingRefundAmount > 0) return "being refunded";
  if (refundedAmount > 0) return refundedAmount < amount ? "partly refunded" : "refunded";
  // UniBee fails an invoice only when it has been open for too long, and never for a decline.
  return status === "failed" ? "expired" : status;
}

function invoiceRow(invoice: BillingInvoice) {
  const { invoiceId, createdAt, amount, currency, status, link, pdf } = invoice;
  const address = status === "open" ? link : (pdf ?? link);
  const canRefund =
    status === "paid" && amount > invoice.refundedAmount + invoice.pendingRefundAmount;
  return html`<li>
    <div>
      ${address ? html`<a href="${address}">${day(createdAt)}</a>` : day(createdAt)}
      <small>${statusOf(invoice)}</small>
    </div>
    <div class="amount">
      ${price(amount, currency)}
      ${canRefund && button("/simulator/refund", "Refund", { invoiceId })}
    </div>
  </li>`;
}

const amountDue = ({ amount, currency, link }: BillingInvoice) =>
  html`<p class="due">${price(amount, currency)} is due. <a href="${link}">Pay your open invoice</a></p>`;

export function billingPage(user: User, billing: Billing, isCharging: boolean): Page {
  const { subscriptions, invoices, openInvoice } = billing;
  const isRefunding = invoices.some(({ status, amount }) => status === "open" && amount < 0);
  return {
    title: subscriptions.length > 1 ? "Your subscriptions" : "Your subscription",
    isLive: isCharging || isRefunding,
    content: html`<p><b>${user.name}</b> <span class="hint">${user.email}</span></p>
      ${isCharging && html`<p class="hint" role="status">Charging your saved card…</p>`}
      ${!isCharging && openInvoice && amountDue(openInvoice)}
      ${subscriptions.map(subscriptionCard)}
      ${subscriptions.length === 0 && html`<p>You have no subscription. <a href="/plans">Choose a plan</a></p>`}
      <h2>Invoices</h2>
      <ul class="invoices">${invoices.map(invoiceRow)}</ul>`,
  };
}

export const cancelNowPage = ({ planName, subscriptionId }: ActiveSubscription): Page => ({
  title: `Cancel ${planName} now?`,
  content: html`${notice("Your renewal is unpaid, so cancelling ends your access at once.")}
    <form method="post" action="/cancel">
      ${hidden({ subscriptionId, confirmed: "yes" })}
      <button>End my access now</button> <a href="/">Keep it</a>
    </form>`,
});
