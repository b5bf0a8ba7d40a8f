// Between a renewal's payment and the start of its period, UniBee previews every upgrade as free,
// and bills nothing for it. If the change is dated at the period's start, UniBee bills the whole
// difference, but still previews 0. So the kit works that price out, and has UniBee confirm it.
import type { Client } from "../../client/create-client.ts";
import type { MerchantDiscountCode, Plan } from "../../events/models/index.ts";
import { InvoiceStatus, isCreditNote } from "../../events/statuses.ts";
import { isTopUp } from "../invoices.ts";
import { discountOn, taxOn } from "../prices.ts";
import type { Row } from "../state.ts";
import { type Items, itemsOf } from "./items.ts";
import { type Price, unitPriceOf } from "./price.ts";

type Amounts = Pick<Price, "amountDue" | "discountAmount" | "taxAmount">;

interface Terms {
  discount: MerchantDiscountCode | null | undefined;
  taxPercentage: number;
}

function unitsByPlan({ planId = 0, quantity, addons = [] }: Items): Map<number, number> {
  const units = new Map(addons.map((addon) => [addon.addonPlanId, addon.quantity]));
  return units.set(planId, quantity || 1);
}

const intervalOf = (plan: Plan | null | undefined): string =>
  `${plan?.intervalCount || 1} ${plan?.intervalUnit}`;

async function lastPaidDiscount(client: Client, { subscription }: Row) {
  const filter = { userId: subscription.userId, status: [InvoiceStatus.Paid] };
  for await (const invoice of client.invoices.list(filter)) {
    const isOwn = invoice.subscriptionId === subscription.subscriptionId;
    if (isOwn && !isCreditNote(invoice) && !isTopUp(invoice)) return invoice.discount;
  }
  return undefined;
}

export async function priceEarlyUpgrade(
  client: Client,
  row: Row,
  items: Required<Items>,
  { discount, taxPercentage }: Terms,
): Promise<Amounts> {
  const before = unitsByPlan(itemsOf(row));
  const after = unitsByPlan(items);
  const plans = new Map<number | undefined, Plan>();
  for (const planId of new Set([...before.keys(), ...after.keys()]))
    plans.set(planId, (await client.plans.get({ planId })).plan.plan);
  const keepsInterval = intervalOf(row.plan) === intervalOf(plans.get(items.planId));
  const paidDiscount = await lastPaidDiscount(client, row);

  let subtotal = 0;
  for (const plan of plans.values()) {
    const unitPrice = await unitPriceOf(client, plan, row.subscription.currency);
    const had = before.get(plan.id) ?? 0;
    const wanted = after.get(plan.id) ?? 0;
    const kept = keepsInterval ? Math.min(had, wanted) : 0;
    subtotal += (wanted - kept) * unitPrice;
    // A unit that goes is credited at what was paid for it.
    subtotal -= (had - kept) * (unitPrice - discountOn(unitPrice, paidDiscount));
  }

  const discountAmount = discountOn(subtotal, discount);
  const net = Math.max(0, subtotal - discountAmount);
  const taxAmount = taxOn(net, taxPercentage);
  return { amountDue: net + taxAmount, discountAmount, taxAmount };
}
