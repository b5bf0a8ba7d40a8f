// Changes a subscription, unless it has this very change already, done or pending.
import type { Client } from "../../client/create-client.ts";
import { toArray } from "../../client/lists.ts";
import type { SubscriptionPendingUpdateDetail as PendingUpdate } from "../../events/models/index.ts";
import { noSubscription, pick } from "../accounts.ts";
import { isPayable, listOpenInvoices } from "../invoices.ts";
import { ACCESS_STATUSES, givesAccess, idsOf, type Row } from "../state.ts";
import { nameOf, type Subject } from "../subject.ts";
import type { ChangePlanInput } from "../types.ts";
import {
  type Change,
  hasAlready,
  partialAnswer,
  quotedChange,
  readChange,
} from "./change-order.ts";
import { priceChange } from "./change-price.ts";
import { asAddonInput, itemsOf, sameItems } from "./items.ts";
import { hashOf, type LastPurchase, linkOf } from "./last-purchase.ts";
import { mayHaveWorked, type Outcome } from "./outcome.ts";
import { isForEarlierPeriod } from "./outdated-invoices.ts";
import { inProductOf } from "./own-subscriptions.ts";
import { unlessPaying } from "./pending-payments.ts";
import { checkPrice, confirming, isOutdated, type Price, priceChanged } from "./price.ts";
import type { Services } from "./services.ts";

/** Released versions read this hash too, so its fields keep their order. */
function orderHash({ call: { subscriptionId }, items, input }: Change): string {
  const { when, gatewayId, discountCode } = input;
  const applyPromoCredit = input.applyPromoCredit || undefined;
  return hashOf({ subscriptionId, ...items, when, gatewayId, discountCode, applyPromoCredit });
}

async function findRow(
  { client, sync }: Pick<Services, "client" | "sync">,
  subject: Subject,
  input: ChangePlanInput,
) {
  const listed = await toArray(client.subscriptions.list({ ...subject, status: ACCESS_STATUSES }));
  const all = listed.filter(givesAccess);
  const isVague = all.length > 1 && (input.productId ?? input.subscriptionId) === undefined;
  const rows = isVague ? await inProductOf(client, input.planId, all) : all;
  const found = pick(
    "changePlan",
    rows.map((row) => ({ ...idsOf(row), row })),
    input,
  );
  if (found) return found.row;
  const isKnown =
    all.length === 0 && pick("changePlan", (await sync(subject)).subscriptions, input);
  throw isKnown ? partialAnswer() : noSubscription("changePlan");
}

const hasItems = (pending: PendingUpdate, { items }: Change): boolean =>
  sameItems(items, {
    planId: pending.updatePlanId,
    quantity: pending.updateQuantity,
    addons: asAddonInput(pending.updateAddons),
  });

function isAsOrdered(
  pending: PendingUpdate,
  change: Change,
  last: LastPurchase | undefined,
): boolean {
  if (!hasItems(pending, change)) return false;
  if (last?.id === pending.pendingUpdateId) return last.order === orderHash(change);
  // Another program made it, and UniBee does not show which code it has.
  const { when, discountCode = change.keptCode } = change.input;
  return !discountCode && (!when || (pending.effectImmediate === 1) === (when === "now"));
}

/** Gives nothing if the change's invoice is closed or outdated, or is not for the quoted amount. */
async function answerPending(
  client: Client,
  row: Row,
  pending: PendingUpdate,
  { quoted, last }: { quoted: Price | undefined; last: LastPurchase | undefined },
): Promise<Pick<Outcome, "status" | "link"> | undefined> {
  if (quoted && quoted.nextAmount !== pending.updateAmount) return undefined;
  if (pending.effectImmediate !== 1) return { status: "scheduled", link: undefined };
  if (!pending.invoiceId) return undefined;
  const { invoice } = await client.invoices.get({ invoiceId: pending.invoiceId });
  if (!isPayable(invoice) || isForEarlierPeriod(invoice, row.subscription)) return undefined;
  if (quoted && quoted.amountDue !== invoice.totalAmount) return undefined;
  const link = linkOf(last, invoice);
  return link ? { status: "pending", link } : undefined;
}

/**
 * If the renewal has been paid since the change was priced, UniBee would bill nothing for an
 * upgrade. Call this last before the change is sent, when no gateway can begin that charge.
 */
async function checkSamePeriod(client: Client, subscriptionId: string, price: Price) {
  if (price.when !== "now") return;
  const { subscription } = await client.subscriptions.get({ subscriptionId });
  if (subscription?.currentPeriodStart !== price.periodStart) throw priceChanged();
}

export async function changePlan(
  services: Pick<Services, "client" | "sync" | "charges" | "tokens" | "meter">,
  subject: Subject,
  input: ChangePlanInput,
  last: LastPurchase | undefined,
): Promise<Outcome> {
  const { client, charges, tokens, meter } = services;
  const change = await readChange(client, await findRow(services, subject, input), input);
  const { subscriptionId, userId, cancelAtPeriodEnd } = change.row.subscription;
  const quoted = await tokens.open(input.quote, subject, quotedChange(change));
  const before = change.row.unfinishedSubscriptionPendingUpdate;

  const isRepeat = before && isAsOrdered(before, change, last);
  const earlier = isRepeat && (await answerPending(client, change.row, before, { quoted, last }));
  if (earlier) {
    const note = last?.id === before.pendingUpdateId ? last : undefined;
    return {
      ...earlier,
      subscriptionId,
      replaced: note?.replaced,
      droppedDiscount: note?.droppedDiscount,
      resumes: Boolean(cancelAtPeriodEnd) && earlier.status === "pending",
    };
  }
  if (hasAlready(change)) return { status: "active", link: undefined, subscriptionId };

  const price = await priceChange(client, change);
  if (quoted) checkPrice(quoted, price);
  // Unless it is given the date, UniBee bills nothing for an upgrade before the period's start.
  const isFromPeriodStart =
    price.prorationDate !== undefined && price.prorationDate === price.periodStart;
  const agreed = quoted ?? (isFromPeriodStart ? price : undefined);
  const effects = {
    subscriptionId,
    replaced: price.replaces,
    droppedDiscount: price.droppedDiscount,
    resumes: price.resumes,
  };

  function noteOf(id = "", link = "", paymentId?: string): LastPurchase {
    return { ...effects, order: orderHash(change), id, link, paymentId, at: Date.now() };
  }

  async function submit(): Promise<Outcome> {
    const answer = await client.subscriptions.submitChange({
      ...change.call,
      ...confirming(agreed),
      prorationDate: agreed?.prorationDate,
      discountCode: price.discountCode,
      returnUrl: input.returnUrl,
      cancelUrl: input.cancelUrl,
    });
    const { paid, link, paymentId, subscriptionPendingUpdate: made } = answer;
    const submitted = { ...effects, last: noteOf(made?.pendingUpdateId, link, paymentId) };
    if (made && made.effectImmediate !== 1)
      return { ...submitted, status: "scheduled", link: undefined };
    if (paid) return { ...submitted, status: "active", link: undefined };
    return { ...submitted, status: "pending", link };
  }

  async function recover(error: unknown): Promise<Outcome> {
    if (isOutdated(error)) throw priceChanged(error);
    if (!mayHaveWorked(error)) throw error;
    const row = (await client.subscriptions.get({ subscriptionId })) as Row;
    const made = row.unfinishedSubscriptionPendingUpdate;
    if (made && made.pendingUpdateId !== before?.pendingUpdateId && hasItems(made, change)) {
      const answer = await answerPending(client, row, made, { quoted: undefined, last: undefined });
      if (answer) return { ...effects, ...answer, last: noteOf(made.pendingUpdateId) };
    }
    const isDone =
      sameItems(itemsOf(row), change.items) && !sameItems(itemsOf(change.row), change.items);
    if (isDone) return { ...effects, status: "active", link: undefined };
    // UniBee answers a code that has just run out with a server error.
    if (input.discountCode) await priceChange(client, change);
    throw error;
  }

  await meter()?.sendUsage(nameOf(subject), subscriptionId);
  const openInvoices = await listOpenInvoices(client, userId);
  const affected = { userId, rows: [change.row], openInvoices, includesTopUps: false };
  return unlessPaying("changePlan", charges, affected, async () => {
    await checkSamePeriod(client, subscriptionId, price);
    return submit().catch(recover);
  });
}
