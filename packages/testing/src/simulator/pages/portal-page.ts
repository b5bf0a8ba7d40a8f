// The page that a customer manages their subscriptions on.
import { type Html, html, money } from "@unibee-kit/core/internal";
import type { BookedInvoice, BookedSubscription, Merchant } from "../merchant.ts";
import { setCancelAtPeriodEnd } from "../subscriptions/actions.ts";
import { endOf } from "../subscriptions/life-cycle.ts";
import { givesAccess } from "../subscriptions/views.ts";
import {
  buttons,
  dateOf,
  facts,
  INVOICE_STATES,
  type PageAnswer,
  type PageRequest,
} from "./page.ts";

function act(merchant: Merchant, own: BookedSubscription[], action: string): void {
  const [verb, subscriptionId] = action.split(" ");
  const booked = own.find(({ subscription }) => subscription.subscriptionId === subscriptionId);
  if (!booked) return;
  if (verb === "forget") booked.subscription.defaultPaymentMethodId = "";
  else if (booked.subscription.status === 2)
    setCancelAtPeriodEnd(merchant, booked, verb === "cancel");
}

function subscriptionCard({ subscription, plan, quantity }: BookedSubscription): Html {
  const { subscriptionId, status, cancelAtPeriodEnd, defaultPaymentMethodId } = subscription;
  return html`${facts({
    Plan: `${quantity} × ${plan.planName}`,
    Status: status === 7 ? "past due" : "active",
    [cancelAtPeriodEnd ? "Ends" : "Renews"]: dateOf(endOf(subscription)),
  })}${buttons({
    [`resume ${subscriptionId}`]: status === 2 && Boolean(cancelAtPeriodEnd) && "Resume",
    [`cancel ${subscriptionId}`]:
      status === 2 && !cancelAtPeriodEnd && "Cancel at the period's end",
    [`forget ${subscriptionId}`]: Boolean(defaultPaymentMethodId) && "Remove the saved card",
  })}`;
}

const invoiceRow = ({ invoice }: BookedInvoice): Html =>
  html`<tr><td><a href="/invoice/${invoice.invoiceId}">${dateOf(invoice.createTime)}</a>
    <td>${INVOICE_STATES[invoice.status ?? 0]}
    <td>${money({ amount: invoice.totalAmount, currency: invoice.currency })}`;

export function portalPage(merchant: Merchant, { url, action }: PageRequest): PageAnswer {
  const user = merchant.sessions.get(url.searchParams.get("session") ?? "");
  if (!user) return { status: 403, title: "This link is not valid. Ask your app for a new one." };
  const own = [...merchant.subscriptions.values()].filter(
    (booked) => booked.user === user && givesAccess(booked),
  );
  if (action !== undefined) {
    act(merchant, own, action);
    return { location: url.href };
  }
  const invoices = [...merchant.invoices.values()].filter(
    ({ invoice }) => invoice.userId === user.id,
  );
  return {
    title: "Your billing",
    content: html`<p>${user.email}</p>
      ${own.length > 0 ? own.map(subscriptionCard) : html`<p>You have no subscription.</p>`}
      <h2>Invoices</h2><table>${invoices.reverse().map(invoiceRow)}</table>`,
  };
}
