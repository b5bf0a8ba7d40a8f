import { html } from "hono/html";
import type { BilledSubscription, Billing, BillingInvoice, PlanOffer, Quote } from "unibee-kit";
import type { Order } from "./billing-routes.ts";
import { button, hidden, money, page } from "./pages.ts";
import type { User } from "./users.ts";

const day = (date: Date) => date.toLocaleDateString("en", { dateStyle: "long" });
const seats = (count: number) => (count === 1 ? "1 seat" : `${count} seats`);
const fact = (name: string, value: unknown) =>
  Boolean(value) && html`<dt>${name}</dt><dd>${value}</dd>`;

const planChoice = (plan: PlanOffer, index: number) => html`<label class="choice">
    <input type="radio" name="planId" value="${plan.planId}" ${index === 0 && "checked"}>
    <b>${plan.planName}</b>${hidden({ [`nameOf${plan.planId}`]: plan.planName })}
    <span class="price">${money(plan.amount, plan.currency)}</span>
    <small>a seat, each ${plan.intervalUnit}</small>
    <small>${plan.limits.exports ?? "Unlimited"} exports</small>
  </label>`;

export const plansPage = (plans: PlanOffer[]) =>
  page(
    "Choose a plan",
    html`<form method="post" action="/quote">
      <div class="plans">${plans.map(planChoice)}</div>
      <div class="fields">
        <label class="field">Seats <input name="quantity" type="number" min="1" max="100" value="1" required></label>
        <label class="field">Discount code <input name="discountCode" placeholder="Try ALWAYS20" autocomplete="off"></label>
      </div>
      <button>See the price</button>
    </form>`,
  );

export function quotePage(order: Order, quote: Quote, planName: unknown) {
  const {
    amountDue,
    discountAmount,
    discountCode,
    nextAmount,
    currency,
    replaces,
    droppedDiscount,
  } = quote;
  return page(
    "Your price",
    html`<dl>
        ${fact("Plan", planName && `${planName}, ${seats(order.quantity)}`)}
        ${fact("Takes effect", quote.when === "now" ? "Now" : "When this period ends")}
        ${fact("Discount", discountCode && `${discountCode}${discountAmount ? `, ${money(discountAmount, currency)} off` : ""}`)}
        ${fact("You pay now", money(amountDue, currency))}
        ${fact("From the next period", money(nextAmount, currency))}
      </dl>
      ${replaces && html`<p class="hint">This cancels your change to ${replaces.planName}, ${seats(replaces.quantity)}.</p>`}
      ${droppedDiscount && html`<p class="hint">You lose the discount ${droppedDiscount.code}. ${droppedDiscount.reason}</p>`}
      <form method="post" action="/buy">
        ${hidden({ ...order, action: quote.action, quote: quote.token })}
        <button>Confirm</button> <a href="/plans">Back</a>
      </form>`,
  );
}

function details({ name }: User, subscription: BilledSubscription) {
  const { planName, quantity, state, periodEnd, cancelAtPeriodEnd } = subscription;
  const { discountCode, scheduledChange: change, nextInvoice: next } = subscription;
  return html`<dl>
      ${fact("Customer", name)}
      ${fact("Plan", `${planName}, ${seats(quantity)}`)}
      ${fact("Status", html`<span class="badge ${state}">${state.replace("_", " ")}</span>`)}
      ${fact("Discount", discountCode)}
      ${fact("Changes to", change && `${change.planName}, ${seats(change.quantity)}`)}
      ${fact("Next invoice", next && money(next.amount, next.currency))}
      ${fact(cancelAtPeriodEnd ? "Ends" : "Renews", day(periodEnd))}
    </dl>
    <div class="buttons">
      <form action="/plans"><button class="quiet">Change plan or seats</button></form>
      ${cancelAtPeriodEnd ? button("/resume", "Resume") : button("/cancel", "Cancel")}
    </div>`;
}

const invoiceRow = ({
  invoiceId,
  createdAt,
  amount,
  currency,
  status,
  link,
  pdf,
}: BillingInvoice) =>
  html`<tr>
    <td><a href="${status === "open" ? link : pdf}">${day(createdAt)}</a></td>
    <td>${amount < 0 ? "refund" : status}</td>
    <td class="amount">${money(amount, currency)}</td>
    <td class="amount">${status === "paid" && amount > 0 && button("/simulator/refund", "Refund", { invoiceId })}</td>
  </tr>`;

export function billingPage(user: User, billing: Billing, hasCard: boolean) {
  const {
    subscriptions: [subscription],
    invoices,
    openInvoice,
  } = billing;
  const isCharging = hasCard && openInvoice !== undefined;
  return page(
    "Your subscription",
    html`${isCharging && html`<p class="hint" role="status">Charging your saved card…</p>`}
      ${!hasCard && openInvoice && html`<p><a href="${openInvoice.link}">Pay your open invoice</a></p>`}
      ${subscription ? details(user, subscription) : html`<p>You have no subscription. <a href="/plans">Choose a plan</a></p>`}
      <h2>Invoices</h2>
      <table>${invoices.map(invoiceRow)}</table>`,
    isCharging || invoices.some(({ status, amount }) => status === "open" && amount < 0),
  );
}
