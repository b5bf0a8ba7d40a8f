// The page that a customer manages their subscriptions on.
import { SubscriptionStatus } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import type { BookedInvoice, BookedSubscription, Items, Merchant } from "../merchant.ts";
import { setCancelAtPeriodEnd } from "../subscriptions/actions.ts";
import { endOf, graceEndOf } from "../subscriptions/life-cycle.ts";
import { givesAccess } from "../subscriptions/views.ts";
import { appUrlFor, webAddress } from "./app-url.ts";
import { stateOf } from "./invoice-state.ts";
import {
  button,
  dateOf,
  facts,
  form,
  type PageAnswer,
  type PageRequest,
  price,
  row,
  whole,
} from "./page.ts";

const isActive = ({ subscription }: BookedSubscription): boolean =>
  subscription.status === SubscriptionStatus.Active;

function act(merchant: Merchant, own: BookedSubscription[], action: string): void {
  const [verb, subscriptionId] = action.split(" ");
  const booked = own.find(({ subscription }) => subscription.subscriptionId === subscriptionId);
  if (!booked) return;
  if (verb === "forget") booked.subscription.defaultPaymentMethodId = "";
  else if (isActive(booked)) setCancelAtPeriodEnd(merchant, booked, verb === "cancel");
}

const itemsText = ({ quantity, plan }: Items): string => `${quantity} × ${plan.planName}`;

/** A plan's own trial is a short first period. One that the order asked for has a `trialEnd`. */
function isTrial({ subscription, plan }: BookedSubscription): boolean {
  const { currentPeriodStart = 0, currentPeriodEnd = 0, trialEnd = 0, createTime } = subscription;
  const isFirstPeriod = currentPeriodStart === createTime;
  const hasTrialLength = currentPeriodEnd - currentPeriodStart === plan.trialDurationTime;
  return (isFirstPeriod && hasTrialLength) || trialEnd > currentPeriodStart;
}

function statusFacts(merchant: Merchant, booked: BookedSubscription): Record<string, Content> {
  const { cancelAtPeriodEnd } = booked.subscription;
  const end = dateOf(endOf(booked.subscription));
  if (!isActive(booked)) {
    const graceEnd = dateOf(graceEndOf(merchant, booked));
    return { Status: "past due", "Was due": end, "Access ends, unless paid": graceEnd };
  }
  const isInTrial = isTrial(booked);
  const renewal = isInTrial ? "Trial ends" : "Renews";
  return {
    Status: isInTrial ? "in its trial" : "active",
    [cancelAtPeriodEnd ? "Ends" : renewal]: end,
  };
}

function changeFacts({ change }: BookedSubscription): Record<string, Content> {
  if (!change) return {};
  const when = change.isImmediate
    ? "once it is paid"
    : html`on ${whole(dateOf(change.effectTime))}`;
  return { "Changes to": html`${itemsText(change)}, ${when}` };
}

function subscriptionCard(merchant: Merchant, booked: BookedSubscription): Html {
  const { subscriptionId, cancelAtPeriodEnd, defaultPaymentMethodId } = booked.subscription;
  const cancelOrResume = cancelAtPeriodEnd
    ? button(`resume ${subscriptionId}`, "Resume")
    : button(`cancel ${subscriptionId}`, "Cancel at the period's end");
  const buttons = form(
    isActive(booked) && cancelOrResume,
    Boolean(defaultPaymentMethodId) && button(`forget ${subscriptionId}`, "Remove the saved card"),
  );
  const details = facts({
    Plan: itemsText(booked),
    ...statusFacts(merchant, booked),
    ...changeFacts(booked),
  });
  return html`${details}${buttons}`;
}

function invoiceRow(merchant: Merchant, booked: BookedInvoice): Content {
  const { invoiceId, createTime, refundId, totalAmount, currency } = booked.invoice;
  return row(
    html`<a href="/invoice/${invoiceId}">${dateOf(createTime)}</a>
      <small>${Boolean(refundId) && "refund, "}${stateOf(merchant, booked)}</small>`,
    price(totalAmount, currency),
  );
}

export function portalPage(merchant: Merchant, request: PageRequest): PageAnswer {
  const { url, action, webhookUrl } = request;
  const session = url.searchParams.get("session") ?? "";
  const user = merchant.sessions.get(session);
  if (!user) return { status: 403, title: "This link is not valid. Ask your app for a new one." };
  const own = [...merchant.subscriptions.values()].filter(
    (booked) => booked.user === user && givesAccess(booked),
  );
  if (action !== undefined) {
    act(merchant, own, action);
    return { location: url.href };
  }

  const cards = own.map((booked) => subscriptionCard(merchant, booked));
  const invoices = [...merchant.invoices.values()]
    .filter(({ invoice }) => invoice.userId === user.id)
    .map((booked) => invoiceRow(merchant, booked))
    .reverse();
  return {
    title: "Your billing",
    content: html`<p>${user.email}</p>
      ${cards.length > 0 ? cards : html`<p>You have no subscription.</p>`}
      <h2>Invoices</h2>
      ${invoices.length > 0 ? html`<dl>${invoices}</dl>` : html`<p>You have none yet.</p>`}`,
    appUrl:
      webAddress(merchant.portalReturnUrls.get(session)) ??
      appUrlFor(merchant, user.id, webhookUrl),
  };
}
