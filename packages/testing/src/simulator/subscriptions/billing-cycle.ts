// What UniBee does to a subscription as time passes. The real server looks at each one about once
// a minute. Here a subscription has one timer, set for the next moment at which it would act.
import { seconds } from "../../deliveries/ids.ts";
import { AUTOMATIC_PAYMENT_LEAD, DAY, HOUR, MINUTE, renewalLeadOf } from "../calendar.ts";
import type { BookedSubscription, Merchant } from "../merchant.ts";
import {
  cancel,
  dropChange,
  endOf,
  finish,
  graceEndOf,
  latestInvoiceOf,
  update,
} from "./life-cycle.ts";
import { collect, isRenewalStuck, nextInvoice, openRenewal } from "./renewals.ts";
import { announce, givesAccess, UPDATE_EVENTS } from "./views.ts";

const CHECKOUT_LASTS = 72 * HOUR;
const TRACKING_STARTS = 15 * DAY;
const RETRY_EVERY = 12 * HOUR;
/** No invoice is made and no payment is tried this shortly before a period's end. */
const QUIET_BEFORE_END = 27 * MINUTE;
/** Node's timers cannot wait much longer. */
const LONGEST_WAIT = 24 * DAY;

interface Step {
  /** In seconds. */
  at: number;
  run(merchant: Merchant, booked: BookedSubscription): void;
}

function failCheckout(merchant: Merchant, booked: BookedSubscription): void {
  finish(merchant, booked, 9);
  announce(merchant, booked, "subscription.failed");
}

function track(merchant: Merchant, booked: BookedSubscription): void {
  booked.trackedAt = seconds(merchant.clock.now());
  announce(merchant, booked, "subscription.track");
  if (booked.subscription.cancelAtPeriodEnd)
    announce(merchant, booked, "subscription.track.willcancel");
}

function startGrace(merchant: Merchant, booked: BookedSubscription): void {
  // An unpaid upgrade was priced for the period that has just ended.
  if (booked.change?.isImmediate) dropChange(merchant, booked);
  update(merchant, booked, { status: 7 });
  announce(merchant, booked, ...UPDATE_EVENTS, "user.updated");
}

function expire(merchant: Merchant, booked: BookedSubscription): void {
  finish(merchant, booked, 5);
  announce(merchant, booked, "subscription.auto_renew.failure", "subscription.expired");
  announce(merchant, booked, "user.updated");
}

/** Opening the renewal's invoice, or else asking for its payment. */
function renewalStep(merchant: Merchant, booked: BookedSubscription): Step | undefined {
  const { currentPeriodStart = 0 } = booked.subscription;
  const end = endOf(booked.subscription);
  const now = seconds(merchant.clock.now());

  function outsideQuietTime(at: number): number {
    const soonest = Math.max(at, now);
    return soonest > end - QUIET_BEFORE_END && soonest < end ? end : at;
  }

  const latest = latestInvoiceOf(merchant, booked);
  if (latest?.invoice.status === 2) {
    const retryAt = latest.triedAt === undefined ? 0 : latest.triedAt + RETRY_EVERY + 1;
    const at = outsideQuietTime(Math.max(end - AUTOMATIC_PAYMENT_LEAD, retryAt));
    return { at, run: () => collect(merchant, latest) };
  }
  const opensAt = end - renewalLeadOf(booked.plan);
  const at = Math.max(opensAt, currentPeriodStart, booked.nextInvoiceNotBefore);
  // A plan that costs nothing gets no invoice, and so expires.
  if (at <= now && nextInvoice(merchant, booked).originAmount === 0) return undefined;
  return { at: outsideQuietTime(at), run: openRenewal };
}

/** Of two steps at the same moment, the one listed first comes first. */
function stepsAhead(merchant: Merchant, booked: BookedSubscription): Step[] {
  const { status, cancelAtPeriodEnd, createTime = 0 } = booked.subscription;
  if (status === 1) return [{ at: createTime + CHECKOUT_LASTS, run: failCheckout }];
  if (!givesAccess(booked)) return [];

  const end = endOf(booked.subscription);
  const trackAt = Math.max(end - TRACKING_STARTS, booked.trackedAt + DAY, createTime + MINUTE);
  const steps: Step[] = [{ at: trackAt, run: track }];
  if (cancelAtPeriodEnd) return [...steps, { at: end, run: cancel }];
  if (status === 2) steps.push({ at: end, run: startGrace });
  // The server's run ends at the invoice that it cannot make, before it looks at expiry.
  if (isRenewalStuck(booked)) return steps;

  steps.push({ at: graceEndOf(merchant, booked), run: expire });
  const renewal = renewalStep(merchant, booked);
  return renewal ? [...steps, renewal] : steps;
}

const nextStep = (merchant: Merchant, booked: BookedSubscription): Step | undefined =>
  stepsAhead(merchant, booked).sort((a, b) => a.at - b.at)[0];

/** Sets the subscription's timer, unless it is already set for an earlier moment. */
export function scheduleBillingCycle(merchant: Merchant, booked: BookedSubscription): void {
  const step = nextStep(merchant, booked);
  if (!step) return;
  const at = Math.min(step.at, seconds(merchant.clock.now()) + LONGEST_WAIT);
  if (booked.timer && booked.timer.at <= at) return;

  const timer = { at };
  booked.timer = timer;
  merchant.clock.after(Math.max(0, at * 1000 - merchant.clock.now()), () => {
    if (booked.timer !== timer) return;
    // One step can make the next one due, such as an invoice and then its payment.
    let due = nextStep(merchant, booked);
    while (due && due.at <= seconds(merchant.clock.now())) {
      due.run(merchant, booked);
      due = nextStep(merchant, booked);
    }
    booked.timer = undefined;
    scheduleBillingCycle(merchant, booked);
  });
}
