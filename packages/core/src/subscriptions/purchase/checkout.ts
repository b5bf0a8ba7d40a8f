// Starts a subscription, unless the user has this very order already, paid or pending.
import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import { UniBeeKitError } from "../../errors.ts";
import type { UserAccount } from "../../events/models/index.ts";
import { findOrCreateAccount } from "../accounts.ts";
import { isPayable } from "../invoices.ts";
import { givesAccess, type Row, stateOf } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { CheckoutInput } from "../types.ts";
import { buildOrder, priceCheckout, quotedCheckout } from "./checkout-order.ts";
import { hasDiscount, itemsOf, sameItems, sameText } from "./items.ts";
import { hashOf, type LastPurchase, linkOf } from "./last-purchase.ts";
import { mayHaveWorked, type Outcome } from "./outcome.ts";
import { inProductOf, isLive, listSubscriptions } from "./own-subscriptions.ts";
import { unlessPaying } from "./pending-payments.ts";
import { checkPrice, confirming, isOutdated, type Price, priceChanged } from "./price.ts";
import type { Services } from "./services.ts";

interface Order {
  input: CheckoutInput;
  hash: string;
  quoted: Price | undefined;
}

/** Two clicks work out "in 14 days" a moment apart. */
const TRIAL_SLACK_SECONDS = 3600;

/** Released versions read this hash too, so the fields that they know keep their order. */
function orderHash(input: CheckoutInput): string {
  return hashOf({
    planId: input.planId,
    quantity: input.quantity ?? 1,
    addons: input.addons ?? [],
    gatewayId: input.gatewayId,
    discountCode: input.discountCode,
    hasTrial: Boolean(input.trialEnd),
    paymentMethodId: input.paymentMethodId,
    currency: input.currency,
    vatCountryCode: input.vatCountryCode,
    vatNumber: input.vatNumber,
    taxPercentage: input.taxPercentage,
    applyPromoCredit: input.applyPromoCredit || undefined,
  });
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

function isAsOrdered(row: Row, { input, hash }: Order, last: LastPurchase | undefined): boolean {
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
function payLink(
  { subscription, latestInvoice }: Row,
  order: Order,
  last: LastPurchase | undefined,
) {
  if (!latestInvoice || !isPayable(latestInvoice)) return undefined;
  if (order.quoted && order.quoted.amountDue !== latestInvoice.totalAmount) return undefined;
  const link = linkOf(last, latestInvoice);
  const { subscriptionId } = subscription;
  return link ? ({ status: "pending", link, subscriptionId } as const) : undefined;
}

function answerSubscriber(row: Row, order: Order, last: LastPurchase | undefined): Outcome {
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
function answerFrom(
  rows: Row[],
  order: Order,
  last: LastPurchase | undefined,
): Outcome | undefined {
  const active = rows.find(givesAccess);
  if (active) return answerSubscriber(active, order, last);
  const same = rows.find((row) => isLive(row) && isAsOrdered(row, order, last));
  return same && payLink(same, order, last);
}

/** UniBee taxes renewals by the account, so the account needs the country of the checkout. */
async function saveCountry(client: Client, account: UserAccount, countryCode: string | undefined) {
  if (!countryCode || sameText(countryCode, account.countryCode)) return;
  await client.users.update({ userId: account.id, countryCode }).catch((error) => {
    // A country that UniBee does not take has no rate there either.
    if (!isRefusal(error)) throw error;
  });
}

export async function checkout(
  services: Pick<Services, "client" | "notes" | "charges" | "gateways" | "tokens">,
  subject: Subject,
  input: CheckoutInput,
  last: LastPurchase | undefined,
): Promise<Outcome> {
  const { client, charges, gateways, tokens } = services;
  const quoted = await tokens.open(input.quote, subject, quotedCheckout(input));
  const order = { input, quoted, hash: orderHash(input) };
  const { account, isNew } = await findOrCreateAccount("checkout", services, subject, input.email);
  const userId = account.id;
  const readRows = async () =>
    inProductOf(client, input.planId, await listSubscriptions(client, userId, { last, charges }));

  const rows = isNew && !last ? [] : await readRows();
  const earlier = answerFrom(rows, order, last);
  if (earlier) return earlier;

  const call = buildOrder(input, account, await gateways.forCheckout(input.gatewayId));
  if (quoted) checkPrice(quoted, await priceCheckout(client, call));

  function noteOf(subscriptionId: string, link = "", paymentId?: string): LastPurchase {
    return {
      order: order.hash,
      id: subscriptionId,
      subscriptionId,
      link,
      paymentId,
      at: Date.now(),
    };
  }

  async function submit(): Promise<Outcome> {
    const { subscription, paid, link, paymentId } = await client.subscriptions.create({
      ...call,
      ...confirming(quoted),
      paymentMethodId: input.paymentMethodId,
      metadata: input.metadata,
      returnUrl: input.returnUrl,
      cancelUrl: input.cancelUrl,
    });
    const { subscriptionId } = subscription;
    const note = noteOf(subscriptionId, link, paymentId);
    if (paid) return { status: "active", link: undefined, subscriptionId, last: note };
    return { status: "pending", link, subscriptionId, last: note, isNewUser: isNew };
  }

  async function recover(error: unknown): Promise<Outcome> {
    if (isOutdated(error)) throw priceChanged(error);
    if (isRefusal(error, /Another active/i)) throw alreadySubscribed(HAS_ANOTHER, error);
    if (mayHaveWorked(error)) {
      const before = new Set(rows.map(({ subscription }) => subscription.subscriptionId));
      const made = (await readRows()).find(
        (row) => isLive(row) && !before.has(row.subscription.subscriptionId),
      );
      const note = made && noteOf(made.subscription.subscriptionId);
      const answer = made && answerFrom([made], order, note);
      if (answer) return { ...answer, last: note };
    }
    // Only a preview says plainly that the code was the cause.
    if (input.discountCode && isRefusal(error)) await priceCheckout(client, call);
    throw error;
  }

  const affected = { userId, rows, openInvoices: [], includesTopUps: false };
  return unlessPaying("checkout", charges, affected, async () => {
    await saveCountry(client, account, input.vatCountryCode);
    return submit().catch(recover);
  });
}
