// What a change of plan costs. UniBee previews some changes that it then bills differently, so
// those are corrected or refused here, before anything is sent.
import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import { UniBeeKitError } from "../../errors.ts";
import { toPendingChange } from "../state.ts";
import type { DroppedDiscount } from "../types.ts";
import type { Change } from "./change-order.ts";
import { priceEarlyUpgrade } from "./early-upgrade.ts";
import { itemsOf, sameItems, sameText } from "./items.ts";
import { invalidDiscount, type Price } from "./price.ts";

type Preview = Awaited<ReturnType<Client["subscriptions"]["previewChange"]>>;

interface Previewed {
  preview: Preview;
  discountCode: string | undefined;
  droppedDiscount: DroppedDiscount | undefined;
}

/** Gives UniBee's reason instead of a preview, if it will not take the code. */
async function previewWithCode(client: Client, { call }: Change, discountCode: string) {
  try {
    const preview = await client.subscriptions.previewChange({ ...call, discountCode });
    return preview.discountMessage || preview;
  } catch (error) {
    if (!isRefusal(error, /discount/i) || /specified plan/i.test(error.message)) throw error;
    return String(error.unibeeMessage);
  }
}

/** Previews with the new code, or else with the recurring one, as long as UniBee takes that. */
async function previewChange(client: Client, change: Change): Promise<Previewed> {
  const { input, keptCode } = change;
  const discountCode = input.discountCode ?? keptCode;
  let droppedDiscount: DroppedDiscount | undefined;
  if (discountCode) {
    const answer = await previewWithCode(client, change, discountCode);
    if (typeof answer !== "string") {
      if (keptCode && !sameText(discountCode, keptCode)) {
        const reason = "A subscription has one discount code at a time.";
        droppedDiscount = { code: keptCode, reason };
      }
      return { preview: answer, discountCode, droppedDiscount };
    }
    if (input.discountCode) throw invalidDiscount(answer);
    droppedDiscount = { code: discountCode, reason: answer };
  }
  const preview = await client.subscriptions.previewChange(change.call);
  return { preview, discountCode: undefined, droppedDiscount };
}

/** Whether the renewal has been paid, and its period has not begun. */
const isBeforePeriod = ({ row }: Change, preview: Preview): boolean =>
  preview.prorationDate < (row.subscription.currentPeriodStart ?? 0);

/** The preview does not say when a change takes effect, but one that waits costs nothing now. */
function waitsForPeriodEnd(change: Change, preview: Preview): boolean {
  const { row, input } = change;
  if (preview.totalAmount > 0 || preview.discountAmount) return false;
  if (preview.prorationDate >= (row.subscription.currentPeriodEnd ?? 0)) return true;
  if (input.when !== "now") return input.when === "period_end";
  // UniBee schedules a downgrade even if it was asked for now.
  const isEarlyUpgrade =
    isBeforePeriod(change, preview) && preview.invoice?.metadata?.IsUpgrade !== false;
  return !isEarlyUpgrade;
}

/**
 * UniBee takes up a new code only with an invoice that it makes now. A scheduled change is billed
 * with the old code, and a new code with no other change stops all of the customer's renewals.
 */
function checkNewCode({ row, items, input, keptCode }: Change, waits: boolean): void {
  if (!input.discountCode || sameText(input.discountCode, keptCode)) return;
  const changesNothing = sameItems(itemsOf(row), items);
  if (!changesNothing && !waits) return;
  const cause = changesNothing
    ? "A new discount code needs another change with it"
    : "A change that waits for the period's end cannot take a new discount code";
  const message = `${cause}, because UniBee would not bill it as quoted. Nothing was changed. Send the code with an upgrade, or leave it out.`;
  throw new UniBeeKitError("discount_needs_change", message);
}

/**
 * A scheduled change gets the discount that the renewal would get anyway. UniBee stops giving a
 * recurring one once an upgrade that named it has gone unpaid, although it still previews it.
 */
async function withRenewalDiscount(client: Client, change: Change, previewed: Previewed) {
  const { discountCode } = previewed;
  if (!discountCode || sameItems(itemsOf(change.row), change.items)) return previewed;
  const { subscriptionId } = change.call;
  const { invoice } = await client.subscriptions.nextInvoice({ subscriptionId });
  if (!invoice || invoice.discountCode || invoice.discountAmount) return previewed;
  const reason = "UniBee no longer applies this code to the subscription's renewals.";
  return {
    preview: await client.subscriptions.previewChange(change.call),
    discountCode: undefined,
    droppedDiscount: { code: discountCode, reason },
  };
}

export async function priceChange(client: Client, change: Change): Promise<Price> {
  const { row, items } = change;
  const { currentPeriodStart, cancelAtPeriodEnd } = row.subscription;
  const previewed = await previewChange(client, change);
  const waits = waitsForPeriodEnd(change, previewed.preview);
  checkNewCode(change, waits);
  if (waits && cancelAtPeriodEnd) {
    const message =
      "The subscription ends with this period, so a change at the period's end would never take effect. Call resume first.";
    throw new UniBeeKitError("change_scheduled", message);
  }

  const { preview, discountCode, droppedDiscount } = waits
    ? await withRenewalDiscount(client, change, previewed)
    : previewed;
  const price: Price = {
    amountDue: Math.max(0, preview.totalAmount),
    currency: preview.currency,
    discountAmount: preview.discountAmount ?? 0,
    taxAmount: preview.invoice?.taxAmount ?? 0,
    nextAmount: preview.nextPeriodInvoice?.totalAmount ?? 0,
    when: waits ? "period_end" : "now",
    discountCode,
    droppedDiscount,
    replaces: toPendingChange(row.unfinishedSubscriptionPendingUpdate),
    resumes: Boolean(cancelAtPeriodEnd),
    prorationDate: waits ? undefined : preview.prorationDate,
    periodStart: currentPeriodStart,
  };
  if (waits || !isBeforePeriod(change, preview)) return price;

  if (change.input.applyPromoCredit) {
    const message =
      "UniBee cannot preview promo credit until the period that has been paid for begins. Nothing was changed. Leave applyPromoCredit out, or try again then.";
    throw new UniBeeKitError("invalid_input", message);
  }
  const amounts = await priceEarlyUpgrade(client, row, items, {
    discount: preview.discount,
    taxPercentage: preview.nextPeriodInvoice?.taxPercentage ?? 0,
  });
  return { ...price, ...amounts, prorationDate: currentPeriodStart };
}
