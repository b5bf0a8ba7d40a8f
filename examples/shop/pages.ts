// The `html` tag escapes every value, so that customers' text stays text.
import { html } from "hono/html";
import type { Checkout } from "unibee-kit";
import type { Activity } from "unibee-kit/testing";
import type { Account } from "./integration.ts";
import { PLANS } from "./plans.ts";

type Html = ReturnType<typeof html>;

const money = (cents: number, currency = "EUR") =>
  new Intl.NumberFormat("en", { style: "currency", currency }).format(cents / 100);

const head = (title: string, live: boolean) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
${live && html`<meta http-equiv="refresh" content="1">`}
<title>${title}</title>
<link rel="stylesheet" href="/style.css">`;

const page = (
  title: string,
  content: Html,
  live = false,
) => html`${head(`${title} · Example Shop`, live)}
<body class="shop">
  <main>
    <header><a href="/">Example Shop</a><span>Simulated: no money moves</span></header>
    <h1>${title}</h1>
    ${content}
  </main>
  <iframe src="/panel" title="Events and reports"></iframe>`;

export const homePage = (problem?: string) =>
  page(
    "Choose a plan",
    html`<form method="post" action="/subscribe">
      ${problem && html`<p class="notice" role="alert">${problem}</p>`}
      <div class="plans">${PLANS.map(
        (plan) => html`<label class="choice">
          <input type="radio" name="plan" value="${plan.id}" ${plan.name === "Team" && "checked"}>
          <b>${plan.name}</b><span class="price">${money(plan.amount)}</span><small>${plan.blurb}, monthly</small>
        </label>`,
      )}</div>
      <label class="field">Name <input name="name" required maxlength="80" autocomplete="name"></label>
      <label class="field">Email <input name="email" type="email" required value="customer@example.com"></label>
      <button>Subscribe</button>
    </form>`,
  );

export const checkoutPage = (
  { amount, currency }: Checkout,
  account: Account | undefined,
  declined = false,
) =>
  page(
    "Checkout",
    html`<form method="post">
      ${declined && html`<p class="notice" role="alert">Your card was declined. Try another, or give up.</p>`}
      <dl>
        <dt>Customer</dt><dd>${account?.name}</dd>
        <dt>Plan</dt><dd>${account?.planName}</dd>
        <dt>Due now</dt><dd>${money(amount, currency)}</dd>
      </dl>
      <label class="choice"><input type="radio" name="card" value="good" checked><b>Test card 4242</b><small>Succeeds</small></label>
      <label class="choice"><input type="radio" name="card" value="bad"><b>Test card 0002</b><small>Is declined</small></label>
      <button>Pay ${money(amount, currency)}</button>
      ${declined && html`<button class="quiet" name="giveUp" value="yes">Give up</button>`}
    </form>`,
  );

export function accountPage({ subscriptionId, name, planName, status, payment, refund }: Account) {
  const waiting =
    status === "pending" || (status === "active" && !payment) || refund === "requested";
  return page(
    "Your subscription",
    html`<dl>
        <dt>Customer</dt><dd>${name}</dd>
        <dt>Plan</dt><dd>${planName}</dd>
        <dt>Status</dt><dd><span class="badge ${status}">${status}</span></dd>
        ${payment && html`<dt>Paid</dt><dd>${money(payment.amount, payment.currency)}</dd>`}
        ${refund && html`<dt>Refund</dt><dd><span class="badge ${refund}">${refund}</span></dd>`}
      </dl>
      ${waiting && html`<p class="hint">Waiting for UniBee's webhook…</p>`}
      ${payment && !refund && html`<form method="post" action="/account/${subscriptionId}/refund"><button class="quiet">Refund this payment</button></form>`}`,
    waiting,
  );
}

export const messagePage = (title: string, text: string) =>
  page(title, html`<p>${text}</p><p><a href="/">Back to the shop</a></p>`);

function panelRow(activity: Activity) {
  const [kind, name, ok, result] =
    activity.kind === "delivery"
      ? [
          "event",
          activity.type,
          activity.acknowledged,
          `${activity.status ?? "no answer"} ${activity.response}`,
        ]
      : [
          activity.body.signature ? "report" : "call",
          activity.path.split("/").slice(-2).join("/").replace("external_gateway_", ""),
          activity.code === 0,
          activity.message || "accepted",
        ];
  return html`<li><span class="kind ${kind}">${kind}</span><code>${name}</code><small class="${ok ? "ok" : "bad"}">${result}</small></li>`;
}

export const panelPage = (activities: Activity[]) => html`${head("Events and reports", true)}
<body class="panel">
  <h2>Events and reports</h2>
  <p>Between the shop and the UniBee simulator, newest first.</p>
  <ol>${activities.toReversed().map(panelRow)}</ol>`;
