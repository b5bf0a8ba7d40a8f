import { findAccount, pick } from "../accounts.ts";
import { givesAccess, idsOf, type Row, stateOf } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { Quote, QuoteInput } from "../types.ts";
import { hasAlready, priceChange, quotedChange, readChange } from "./change-price.ts";
import { priceCheckout, quotedCheckout } from "./checkout-price.ts";
import { inProductOf, liveRows } from "./holdings.ts";
import { isPayable } from "./open-invoices.ts";
import type { PurchaseParts } from "./parts.ts";
import type { Price } from "./price.ts";

interface Offer {
  action: Quote["action"];
  order: object;
  price: Price;
}

/** The user has this order. All that it can cost is a renewal that is overdue. */
async function priceOfPresent({ client }: PurchaseParts, row: Row): Promise<Price> {
  const { subscriptionId, currency, currentPeriodStart: periodStart } = row.subscription;
  const due =
    stateOf(row) === "past_due" && isPayable(row.latestInvoice) ? row.latestInvoice : null;
  const { invoice: next } = await client.subscriptions.nextInvoice({ subscriptionId });
  return {
    amountDue: due?.totalAmount ?? 0,
    currency,
    discountAmount: due?.discountAmount ?? 0,
    taxAmount: due?.taxAmount ?? 0,
    nextAmount: next?.totalAmount ?? 0,
    when: "now",
    discountCode: row.discount?.code,
    periodStart,
  };
}

async function offerFor(
  parts: PurchaseParts,
  subject: Subject | undefined,
  input: QuoteInput,
): Promise<Offer> {
  const { client, gateways } = parts;
  const userId = subject && (await findAccount(client, subject));
  const active = userId ? (await liveRows(client, userId)).filter(givesAccess) : [];
  const rows = await inProductOf(client, input.planId, active);
  const row = pick(
    "quote",
    rows.map((one) => ({ ...idsOf(one), row: one })),
    input,
  )?.row;
  const asCheckout = { action: "checkout", order: quotedCheckout(input) } as const;
  if (!row) {
    const payer = { userId, gatewayId: gateways.known(input.gatewayId) };
    return { ...asCheckout, price: await priceCheckout(client, input, payer) };
  }

  const change = await readChange(client, row, input);
  const asChange = { action: "changePlan", order: quotedChange(change) } as const;
  if (!hasAlready(change)) return { ...asChange, price: await priceChange(client, change) };
  const price = await priceOfPresent(parts, change.row);
  return { ...(price.amountDue > 0 ? asCheckout : asChange), price };
}

export async function quote(
  parts: PurchaseParts,
  subject: Subject | undefined,
  input: QuoteInput,
): Promise<Quote> {
  const { action, order, price } = await offerFor(parts, subject, input);
  const { prorationDate: _, periodStart: __, ...shown } = price;
  return { action, ...shown, ...(await parts.tokens.sign(subject, order, price)) };
}
