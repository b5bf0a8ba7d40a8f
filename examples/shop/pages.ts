import { randomUUID } from "node:crypto";
import { html } from "hono/html";
import type { Allowance, Checkout, PlanOffer } from "unibee-kit";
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

type TopUp = PlanOffer["topUps"][number];

/** The form carries its own order id, so that sending it twice buys once. */
function topUpOffer({ planId, planName, amount, currency, intervalCount, intervalUnit }: TopUp) {
  const duration = `${intervalCount} ${intervalUnit}${intervalCount === 1 ? "" : "s"}`;
  return html`<h2>${planName}</h2>
    <p class="hint">They last for ${duration} from today.</p>
    ${button("/top-up", `Top up for ${money(amount, currency)}`, { plan: planId, orderId: randomUUID() })}`;
}

interface Exports {
  usage: Allowance;
  topUps: TopUp[];
  isPastDue: boolean;
  wasRefused: boolean;
}

function restartOf({ usage: { resetsAt }, isPastDue }: Exports): string | undefined {
  // The period has ended, and only a payment starts the next one.
  if (isPastDue) return "The count restarts once your renewal is paid.";
  return resetsAt && `The count restarts on ${day(resetsAt)}.`;
}

export function exportsPage(exports: Exports): Page {
  const { usage, topUps, wasRefused } = exports;
  const { allowed, used, limit } = usage;
  // The address still says "refused" after the limit has restarted or grown.
  const isUsedUp = wasRefused && !allowed;
  const meter =
    limit === undefined
      ? html`<p>${used} used, with no limit</p>`
      : html`<p>${used} of ${limit} used</p>
        <progress value="${used}" max="${limit}" aria-label="Exports used"></progress>
        <p class="hint">${restartOf(exports)}</p>`;
  return {
    title: "Exports",
    content: html`${notice(isUsedUp && "You have used up your exports. Get more, or wait until the count restarts.")}
      ${meter}
      ${button("/exports", "Export a report")}
      ${limit !== undefined && [topUps.map(topUpOffer), html`<p><a href="/plans">See the plans with more</a></p>`]}`,
  };
}
