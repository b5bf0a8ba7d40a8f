import { html } from "hono/html";
import type { ActiveSubscription, PlanOffer, Quote } from "unibee-kit";
import { fact, hidden, notice, type Page, price, seats } from "./layout.ts";
import { linkWith, type Order } from "./order.ts";

interface Choices {
  plans: PlanOffer[];
  present: ActiveSubscription | undefined;
  /** What the customer has chosen so far. A first visit has nothing in it. */
  order: Order;
  problem?: string | undefined;
}

export const findPlan = (plans: PlanOffer[], { plan }: Order) =>
  plans.find(({ planId, externalPlanId }) => String(planId) === plan || externalPlanId === plan);

export function plansPage({ plans, present, order, problem }: Choices): Page {
  const chosenId = (findPlan(plans, order) ?? present ?? plans[0])?.planId;
  const choices = plans.map(
    (plan) => html`<label class="choice">
      <input type="radio" name="plan" value="${plan.planId}" ${plan.planId === chosenId && "checked"}>
      <b>${plan.planName}</b>
      <span class="price">${price(plan.amount, plan.currency)}</span>
      <small>a seat, each ${plan.intervalUnit}</small>
      <small>${plan.limits.exports === undefined ? "Unlimited exports" : `${plan.limits.exports} exports a seat`}</small>
      ${plan.planId === present?.planId && html`<span class="badge active present">Your plan</span>`}
    </label>`,
  );
  return {
    title: "Choose a plan",
    content: html`<form action="/quote">
      ${notice(problem)}${hidden({ subscriptionId: present?.subscriptionId })}
      <div class="plans">${choices}</div>
      <div class="fields">
        <label class="field">Seats <input name="quantity" type="number" min="1" max="100" value="${order.quantity || present?.quantity || 1}" required></label>
        <label class="field">Discount code <input name="discountCode" value="${order.discountCode}" placeholder="Try ALWAYS20" autocomplete="off"></label>
      </div>
      <button>See the price</button>
    </form>`,
  };
}

function discountOf({ discountCode, discountAmount, currency }: Quote) {
  if (!discountCode) return undefined;
  const code = html`<span class="whole">${discountCode}</span>`;
  return discountAmount ? html`${code}, ${price(discountAmount, currency)} off` : code;
}

export function quotePage(
  order: Order,
  quote: Quote,
  { planName, isSignedIn }: { planName: string | undefined; isSignedIn: boolean },
): Page {
  const { amountDue, nextAmount, currency, replaces, droppedDiscount, resumes } = quote;
  const back = html`<a href="${linkWith("/plans", order)}">Back</a>`;
  // A visitor's price fits nobody's account, so they see it again once they have signed in.
  const nextStep = isSignedIn
    ? html`<form method="post" action="/buy">
        ${hidden({ ...order, action: quote.action, quote: quote.token })}
        <button>Confirm</button> ${back}
      </form>`
    : html`<form action="/sign-in">
        ${hidden({ next: linkWith("/quote", order) })}
        <button>Sign in to buy</button> ${back}
      </form>`;
  return {
    title: "Your price",
    content: html`<dl>
        ${fact("Plan", planName && `${planName}, ${seats(order.quantity)}`)}
        ${fact("Takes effect", quote.when === "now" ? "Now" : "When this period ends")}
        ${fact("Discount", discountOf(quote))}
        ${fact("You pay now", price(amountDue, currency))}
        ${fact("From the next period", price(nextAmount, currency))}
      </dl>
      ${resumes && html`<p class="hint">This takes back your cancellation.</p>`}
      ${replaces && html`<p class="hint">This cancels your change to ${replaces.planName}, ${seats(replaces.quantity)}.</p>`}
      ${droppedDiscount && html`<p class="hint">You lose the discount ${droppedDiscount.code}. ${droppedDiscount.reason}</p>`}
      ${nextStep}`,
  };
}
