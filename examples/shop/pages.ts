// The `html` tag escapes every value, so that customers' text stays text.
import type { Response } from "express";
import { html } from "hono/html";
import type { ActiveSubscription, Checkout, Usage, UsageResult } from "unibee-kit";
import { PLANS } from "./plans.ts";
import type { User } from "./users.ts";

type Html = ReturnType<typeof html>;

export function show(response: Response, page: Html, status = 200): void {
  response.set("content-security-policy", "default-src 'self'");
  response.status(status).type("html").send(String(page));
}

export const money = (cents: number, currency = "EUR") =>
  new Intl.NumberFormat("en", { style: "currency", currency }).format(cents / 100);

export const head = (title: string, live: boolean) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
${live && html`<meta http-equiv="refresh" content="1">`}
<title>${title}</title>
<link rel="stylesheet" href="/style.css">`;

const button = (action: string, label: string, fields?: Html) =>
  html`<form method="post" action="${action}">${fields}<button class="quiet">${label}</button></form>`;

const notice = (text?: string | false) => text && html`<p class="notice" role="alert">${text}</p>`;

const page = (title: string, content: Html, live = false) =>
  html`${head(`${title} · Example Shop`, live)}
<body class="shop">
  <main>
    <header><a href="/">Example Shop</a><nav><a href="/reports">Reports</a><a href="/admin/billing">Dashboard</a></nav></header>
    <h1>${title}</h1>
    ${content}
    <footer><span class="hint">Simulated: no money moves.</span>
      <div class="buttons">${button("/simulator/skip", "Skip ahead a month")}${button("/simulator/strand", "Strand a payment")}</div>
    </footer>
  </main>
  <iframe src="/panel" title="Events and reports"></iframe>`;

export const signInPage = (problem?: string) =>
  page(
    "Sign in",
    html`<form method="post" action="/sign-in">
      ${notice(problem)}
      <label class="field">Name <input name="name" required maxlength="80" autocomplete="name"></label>
      <label class="field">Email <input name="email" type="email" required value="customer@example.com"></label>
      <button>Sign in</button>
    </form>`,
  );

export const plansPage = (problem?: string) =>
  page(
    "Choose a plan",
    html`<form method="post" action="/plan">
      ${notice(problem)}
      <div class="plans">${PLANS.map(
        (plan, index) => html`<label class="choice">
          <input type="radio" name="plan" value="${plan.id}" ${index === 0 && "checked"}>
          <b>${plan.name}</b><span class="price">${money(plan.amount)}</span><small>${plan.blurb} a month</small>
        </label>`,
      )}</div>
      <button>Subscribe</button>
    </form>`,
  );

export const checkoutPage = ({ amount, currency }: Checkout, declined = false) =>
  page(
    "Checkout",
    html`<form method="post">
      ${notice(declined && "Your card was declined. Try another, or give up.")}
      <label class="choice"><input type="radio" name="card" value="4242" checked><b>Test card 4242</b><small>Succeeds, and is saved</small></label>
      <label class="choice"><input type="radio" name="card" value="0002"><b>Test card 0002</b><small>Is declined</small></label>
      <button>Pay ${money(amount, currency)}</button>
      ${declined && html`<button class="quiet" name="giveUp" value="yes">Give up</button>`}
    </form>`,
  );

const details = (
  { name }: User,
  { planId, planName, state, periodEnd, cancelAtPeriodEnd }: ActiveSubscription,
) => html`<dl>
    <dt>Customer</dt><dd>${name}</dd>
    <dt>Plan</dt><dd>${planName}</dd>
    <dt>Status</dt><dd><span class="badge ${state}">${state.replace("_", " ")}</span></dd>
    <dt>${cancelAtPeriodEnd ? "Ends" : "Renews"}</dt><dd>${periodEnd.toLocaleDateString("en", { dateStyle: "long" })}</dd>
  </dl>
  <div class="buttons">
    ${PLANS.filter(({ id }) => id !== planId).map(({ id, name }) =>
      button(
        "/plan",
        `${id > planId ? "Upgrade" : "Downgrade"} to ${name}`,
        html`<input type="hidden" name="plan" value="${id}">`,
      ),
    )}
    ${cancelAtPeriodEnd ? button("/resume", "Resume") : button("/cancel", "Cancel")}
  </div>`;

export const accountPage = (
  user: User,
  subscription: ActiveSubscription | undefined,
  isWaiting: boolean,
  isScheduled: boolean,
) =>
  page(
    "Your subscription",
    html`${isWaiting && html`<p class="hint" role="status">Charging your saved card…</p>`}
      ${isScheduled && html`<p class="hint" role="status">Your plan changes when this period ends.</p>`}
      ${subscription && details(user, subscription)}`,
    isWaiting,
  );

export const reportsPage = (
  usage: Usage[string] | undefined,
  result: UsageResult | undefined,
  exportId: string,
) =>
  page(
    "Reports",
    html`${notice(result?.status === "limit_reached" && "You have used up this month's exports. Upgrade for more.")}
      <dl><dt>Exports</dt><dd>${usage?.limit === undefined ? "Unlimited" : `${usage.used} of ${usage.limit}`}</dd></dl>
      ${button("/reports", "Export a report", html`<input type="hidden" name="exportId" value="${exportId}">`)}`,
  );

export const messagePage = (title: string, text: string) =>
  page(title, html`<p>${text}</p><p><a href="/">Back to the shop</a></p>`);
