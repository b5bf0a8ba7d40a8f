import type { Client } from "../../client/create-client.ts";
import { findAccount, pick } from "../accounts.ts";
import { isPayable } from "../invoices.ts";
import { givesAccess, idsOf, type Row, stateOf } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { Quote, QuoteInput } from "../types.ts";
import { hasAlready, quotedChange, readChange } from "./change-order.ts";
import { priceChange } from "./change-price.ts";
import { buildOrder, priceCheckout, quotedCheckout } from "./checkout-order.ts";
import { inProductOf, listSubscriptions } from "./own-subscriptions.ts";
import type { Price } from "./price.ts";
import type { Services } from "./services.ts";

interface PricedOrder {
  action: Quote["action"];
  /** What the token is good for. */
  order: object;
  price: Price;
}

/** The user has this order. All that it can cost is a renewal that is overdue. */
async function priceOfPresent(client: Client, row: Row): Promise<Price> {
  const { subscriptionId, currency, currentPeriodStart: periodStart } = row.subscription;
  const isOverdue = stateOf(row) === "past_due" && isPayable(row.latestInvoice);
  const due = isOverdue ? row.latestInvoice : null;
  const { invoice: next } = await client.subscriptions.nextInvoice({ subscriptionId });
  return {
    amountDue: due?.totalAmount ?? 0,
    currency,
    discountAmount: due?.discountAmount ?? 0,
    taxAmount: due?.taxAmount ?? 0,
    nextAmount: next?.totalAmount ?? 0,
    when: "now",
    discountCode: row.discount?.code,
    resumes: false,
    periodStart,
  };
}

async function priceOrder(
  { client, gateways }: Pick<Services, "client" | "gateways">,
  subject: Subject | undefined,
  input: QuoteInput,
): Promise<PricedOrder> {
  const account = subject && (await findAccount(client, subject));
  const active = account ? (await listSubscriptions(client, account.id)).filter(givesAccess) : [];
  const rows = await inProductOf(client, input.planId, active);
  const candidates = rows.map((row) => ({ ...idsOf(row), row }));
  const row = pick("quote", candidates, input)?.row;
  if (!row) {
    const order = buildOrder(input, account, await gateways.forQuote(input.gatewayId));
    const price = await priceCheckout(client, order);
    return { action: "checkout", order: quotedCheckout(input), price };
  }

  const change = await readChange(client, row, input);
  if (!hasAlready(change)) {
    const price = await priceChange(client, change);
    return { action: "changePlan", order: quotedChange(change), price };
  }
  const price = await priceOfPresent(client, change.row);
  // It is `checkout` that gives the link of an overdue renewal.
  return price.amountDue > 0
    ? { action: "checkout", order: quotedCheckout(input), price }
    : { action: "changePlan", order: quotedChange(change), price };
}

export async function quote(
  { client, gateways, tokens }: Pick<Services, "client" | "gateways" | "tokens">,
  subject: Subject | undefined,
  input: QuoteInput,
): Promise<Quote> {
  const { action, order, price } = await priceOrder({ client, gateways }, subject, input);
  const { prorationDate: _, periodStart: __, ...shown } = price;
  return { action, ...shown, ...(await tokens.sign(subject, order, price)) };
}
