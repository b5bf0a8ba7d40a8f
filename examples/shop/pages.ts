// The `html` tag escapes every value, so that customers' text stays text.
import type { Response } from "express";
import { html } from "hono/html";
import type { Allowance, Checkout } from "unibee-kit";

type Html = ReturnType<typeof html>;

export function show(response: Response, page: Html, status = 200): void {
  response.set("content-security-policy", "default-src 'self'; img-src data:");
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
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/style.css">`;

export const hidden = (fields: object) =>
  Object.entries(fields).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );

export const button = (action: string, label: string, fields: object = {}) =>
  html`<form method="post" action="${action}">${hidden(fields)}<button class="quiet">${label}</button></form>`;

const notice = (text?: string | false) => text && html`<p class="notice" role="alert">${text}</p>`;

export const page = (title: string, content: Html, live = false) =>
  html`${head(`${title} · Example Shop`, live)}
<body class="shop">
  <main>
    <header><a href="/">Example Shop</a><nav><a href="/plans">Plans</a><a href="/reports">Reports</a><a href="/exports">Exports</a><a href="/admin/billing">Dashboard</a></nav></header>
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

export const reportsPage = () =>
  page(
    "Reports",
    html`<p>Only subscribers see this page.</p><p><a href="/exports">Export a report</a></p>`,
  );

export const exportsPage = ({ used, limit }: Allowance, isRefused: boolean) =>
  page(
    "Exports",
    html`${notice(isRefused && "You have used up this month's exports. Upgrade for more.")}
      <p>${limit === undefined ? `${used} used, with no limit` : `${used} of ${limit} used`}</p>
      ${limit !== undefined && html`<progress value="${used}" max="${limit}" aria-label="Exports used"></progress>`}
      ${button("/exports", "Export a report")}`,
  );

export const needsPlanPage = () =>
  page("Reports need a subscription", html`<p><a href="/plans">Choose a plan</a></p>`);

export const messagePage = (title: string, text: string) =>
  page(title, html`<p>${text}</p><p><a href="/">Back to the shop</a></p>`);
