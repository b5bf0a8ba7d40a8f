// Starts a subscription, unless the user has this very order already, paid or pending.
import { isRefusal } from "../../client/envelope.ts";
import { UniBeeKitError } from "../../errors.ts";
import { findOrCreateAccount } from "../accounts.ts";
import { givesAccess, type Row, stateOf } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { CheckoutInput } from "../types.ts";
import { priceCheckout, quotedCheckout } from "./checkout-price.ts";
import { hasDiscount, inProductOf, itemsOf, liveRows, sameItems, sameText } from "./holdings.ts";
import { hashOf, type Last, linkOf } from "./lock.ts";
import { isPayable, unlessPaying } from "./open-invoices.ts";
import { mayHaveWorked, type PurchaseParts, type Started } from "./parts.ts";
import { checkPrice, confirming, isOutdated, type Price, priceChanged } from "./price.ts";

interface Order {
  input: CheckoutInput;
  hash: string;
  quoted: Price | undefined;
}

/** Two clicks work out "in 14 days" a moment apart. */
const TRIAL_SLACK_SECONDS = 3600;

/** Released versions read this hash too, so the fields that they know keep their order. */
function orderHash(input: CheckoutInput): string {
  const { planId, quantity = 1, addons = [], gatewayId, discountCode, paymentMethodId } = input;
  const { currency, vatCountryCode, vatNumber, taxPercentage } = input;
  const hasTrial = Boolean(input.trialEnd);
  const known = { planId, quantity, addons, gatewayId, discountCode, hasTrial, paymentMethodId };
  return hashOf({ ...known, currency, vatCountryCode, vatNumber, taxPercentage });
}

/** Whether the row shows each term that the order names. */
function showsTerms(row: Row, input: CheckoutInput): boolean {
  const { subscription: has } = row;
  const pairs = [
    [input.gatewayId, has.gatewayId],
    [input.currency, has.currency],
    [input.taxPercentage, has.taxPercentage],
    [input.vatCountryCode, has.countryCode],
    [input.vatNumber, has.vatNumber],
    [input.paymentMethodId, has.defaultPaymentMethodId],
  ];
  return (
    pairs.every(([asked, shown]) => asked === undefined || sameText(`${asked}`, `${shown}`)) &&
    (!input.discountCode || hasDiscount(row, input.discountCode))
  );
}

function isAsOrdered(row: Row, { input, hash }: Order, last: Last | undefined): boolean {
  const { subscriptionId, trialEnd = 0 } = row.subscription;
  if (!sameItems(itemsOf(row), input)) return false;
  if (input.trialEnd && Math.abs(input.trialEnd - trialEnd) > TRIAL_SLACK_SECONDS) return false;
  if (last?.id !== subscriptionId) return showsTerms(row, input);
  // An unpaid checkout that had a term which this one leaves out is another order.
  return last.order === hash || (givesAccess(row) && showsTerms(row, input));
}

const alreadySubscribed = (advice: string, cause?: unknown): UniBeeKitError =>
  new UniBeeKitError("already_subscribed", `checkout: ${advice}`, cause ? { cause } : {});

const HAS_ANOTHER =
  "the user has a subscription to this product that differs from this order. Call changePlan instead.";

/** The row's unpaid invoice, if it can be paid and is for the quoted amount. */
function payLink({ subscription, latestInvoice }: Row, order: Order, last: Last | undefined) {
  if (!latestInvoice || !isPayable(latestInvoice)) return undefined;
  if (order.quoted && order.quoted.amountDue !== latestInvoice.totalAmount) return undefined;
  const link = linkOf(last, latestInvoice);
  const { subscriptionId } = subscription;
  return link ? ({ status: "pending", link, subscriptionId } as const) : undefined;
}

function answerSubscriber(row: Row, order: Order, last: Last | undefined): Started {
  const { subscriptionId, cancelAtPeriodEnd } = row.subscription;
  const isSame = isAsOrdered(row, order, last);
  if (cancelAtPeriodEnd) {
    const then = isSame ? "" : ", and then changePlan";
    throw alreadySubscribed(`the user's subscription ends with this period. Call resume${then}.`);
  }
  if (stateOf(row) !== "past_due") {
    if (isSame) return { status: "active", link: undefined, subscriptionId };
    throw alreadySubscribed(HAS_ANOTHER);
  }
  const unpaid = isSame && payLink(row, order, last);
  if (unpaid) return unpaid;
  if (isSame && isPayable(row.latestInvoice)) throw priceChanged();
  throw alreadySubscribed(
    "the user's subscription is past due. Send them to pay billing().openInvoice, or to portalUrl if there is none. For another plan, call changePlan.",
  );
}

/** Gives nothing if a new subscription is called for. */
function answerFrom(rows: Row[], order: Order, last: Last | undefined): Started | undefined {
  const active = rows.find(givesAccess);
  if (active) return answerSubscriber(active, order, last);
  const same = rows.find((row) => isAsOrdered(row, order, last));
  return same && payLink(same, order, last);
}

export async function checkout(
  { client, receiver, gateways, tokens }: PurchaseParts,
  subject: Subject,
  input: CheckoutInput,
  last: Last | undefined,
): Promise<Started> {
  const { email, addons: addonParams, quote, ...fields } = input;
  const quoted = await tokens.open(quote, subject, quotedCheckout(input));
  const order = { input, quoted, hash: orderHash(input) };
  const { userId, isNew } = await findOrCreateAccount("checkout", client, subject, email);
  const readRows = async () =>
    inProductOf(client, input.planId, await liveRows(client, userId, last));

  const rows = isNew && !last ? [] : await readRows();
  const earlier = answerFrom(rows, order, last);
  if (earlier) return earlier;

  const gatewayId = await gateways.choose(input.gatewayId);
  const price = () => priceCheckout(client, input, { userId, gatewayId });
  if (quoted) checkPrice(quoted, await price());
  const noted = (id: string, link = "", paymentId?: string): Last => ({
    ...{ order: order.hash, id, subscriptionId: id },
    ...{ link, paymentId, at: Date.now() },
  });

  async function submit(): Promise<Started> {
    const call = { ...fields, ...confirming(quoted), userId, gatewayId, addonParams };
    const { subscription, paid, link, paymentId } = await client.subscriptions.create(call);
    const { subscriptionId } = subscription;
    const made = { subscriptionId, last: noted(subscriptionId, link, paymentId) };
    if (paid) return { ...made, status: "active", link: undefined };
    return { ...made, status: "pending", link, isNewUser: isNew };
  }

  async function recover(error: unknown): Promise<Started> {
    if (isOutdated(error)) throw priceChanged(error);
    if (isRefusal(error, /Another active/i)) throw alreadySubscribed(HAS_ANOTHER, error);
    if (mayHaveWorked(error)) {
      const before = new Set(rows.map(({ subscription }) => subscription.subscriptionId));
      const made = (await readRows()).find((row) => !before.has(row.subscription.subscriptionId));
      const note = made && noted(made.subscription.subscriptionId);
      const answer = made && answerFrom([made], order, note);
      if (answer) return { ...answer, last: note };
    }
    // Only a preview says plainly that the code was the cause.
    if (input.discountCode && isRefusal(error)) await price();
    throw error;
  }

  return unlessPaying(receiver, { caller: "checkout", rows, subject }, () =>
    submit().catch(recover),
  );
}
