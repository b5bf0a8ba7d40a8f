import { randomUUID } from "node:crypto";
import { html } from "hono/html";
import type { AddonOffer, Allowance, Checkout } from "unibee-kit";
import { button, day, hidden, money, notice, type Page } from "./layout.ts";

/** `next` is where the visitor goes afterwards. */
export const signInPage = (next: string, problem?: string): Page => ({
  title: "Sign in",
  content: html`<form method="post" action="/sign-in">
    ${notice(problem)}${hidden({ next })}
    <label class="field">Name <input name="name" required maxlength="80" autocomplete="name"></label>
    <label class="field">Email <input name="email" type="email" required value="customer@example.com"></label>
    <button>Sign in</button>
  </form>`,
});

export const checkoutPage = ({ amount, currency }: Checkout, isDeclined = false): Page => ({
  title: "Checkout",
  content: html`<form method="post">
    ${notice(isDeclined && "Your card was declined. Try another, or give up.")}
    <label class="choice"><input type="radio" name="card" value="4242" checked><b>Test card 4242</b><small>Succeeds, and is saved</small></label>
    <label class="choice"><input type="radio" name="card" value="0002"><b>Test card 0002</b><small>Is declined</small></label>
    <button>Pay ${money(amount, currency)}</button>
    ${isDeclined && html`<button class="quiet" name="giveUp" value="yes">Give up</button>`}
  </form>`,
});

export const reportsPage: Page = {
  title: "Reports",
  content: html`<p>Only subscribers see this page.</p><p><a href="/exports">Export a report</a></p>`,
};

export const needsPlanPage: Page = {
  title: "Reports need a subscription",
  content: html`<p><a href="/plans">Choose a plan</a></p>`,
};

/** The form carries its own order id, so that sending it twice buys once. */
const topUpOffer = ({ planId, planName, amount, currency }: AddonOffer) =>
  html`<h2>${planName}</h2>
    ${button("/top-up", `Top up for ${money(amount, currency)}`, { plan: planId, orderId: randomUUID() })}`;

export function exportsPage(usage: Allowance, topUps: AddonOffer[], wasRefused: boolean): Page {
  const { allowed, used, limit, resetsAt } = usage;
  // The address still says "refused" after the limit has restarted or grown.
  const isUsedUp = wasRefused && !allowed;
  const meter =
    limit === undefined
      ? html`<p>${used} used, with no limit</p>`
      : html`<p>${used} of ${limit} used</p>
        <progress value="${used}" max="${limit}" aria-label="Exports used"></progress>
        ${resetsAt && html`<p class="hint">The count restarts on ${day(resetsAt)}.</p>`}`;
  return {
    title: "Exports",
    content: html`${notice(isUsedUp && "You have used up your exports. Get more, or wait until the count restarts.")}
      ${meter}
      ${button("/exports", "Export a report")}
      ${limit !== undefined && [topUps.map(topUpOffer), html`<p><a href="/plans">See the plans with more</a></p>`]}`,
  };
}
