// Changes a subscription, unless it has this very change already, done or pending.
import { toArray } from "../../client/lists.ts";
import type { SubscriptionPendingUpdateDetail as PendingUpdate } from "../../events/models/index.ts";
import { noSubscription, pick } from "../accounts.ts";
import { ACCESS_STATUSES, givesAccess, idsOf, type Row } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { ChangePlanInput } from "../types.ts";
import {
  type Change,
  hasAlready,
  partialAnswer,
  priceChange,
  quotedChange,
  readChange,
} from "./change-price.ts";
import { asAddonInput, inProductOf, itemsOf, sameItems } from "./holdings.ts";
import { hashOf, type Last, linkOf } from "./lock.ts";
import { isPayable, unlessPaying } from "./open-invoices.ts";
import { mayHaveWorked, type PurchaseParts, type Started } from "./parts.ts";
import { checkPrice, confirming, isOutdated, type Price, priceChanged } from "./price.ts";

/** Released versions read this hash too, so its fields keep their order. */
function orderHash({ call: { subscriptionId }, items, input }: Change): string {
  const { when, gatewayId, discountCode } = input;
  return hashOf({ subscriptionId, ...items, when, gatewayId, discountCode });
}

async function findRow({ client, sync }: PurchaseParts, subject: Subject, input: ChangePlanInput) {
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

function isAsOrdered(pending: PendingUpdate, change: Change, last: Last | undefined): boolean {
  if (!hasItems(pending, change)) return false;
  if (last?.id === pending.pendingUpdateId) return last.order === orderHash(change);
  // Another program made it, and UniBee does not show which code it has.
  const { when, discountCode = change.keptCode } = change.input;
  return !discountCode && (!when || (pending.effectImmediate === 1) === (when === "now"));
}

/** Gives nothing if the change's invoice is closed, or is not for the quoted amount. */
async function answerPending(
  { client }: PurchaseParts,
  pending: PendingUpdate,
  { quoted, last }: { quoted: Price | undefined; last: Last | undefined },
): Promise<Pick<Started, "status" | "link"> | undefined> {
  if (quoted && quoted.nextAmount !== pending.updateAmount) return undefined;
  if (pending.effectImmediate !== 1) return { status: "scheduled", link: undefined };
  if (!pending.invoiceId) return undefined;
  const { invoice } = await client.invoices.get({ invoiceId: pending.invoiceId });
  if (!isPayable(invoice) || (quoted && quoted.amountDue !== invoice.totalAmount)) return undefined;
  const link = linkOf(last, invoice);
  return link ? { status: "pending", link } : undefined;
}

export async function changePlan(
  parts: PurchaseParts,
  subject: Subject,
  input: ChangePlanInput,
  last: Last | undefined,
): Promise<Started> {
  const { client, receiver, tokens } = parts;
  const change = await readChange(client, await findRow(parts, subject, input), input);
  const { subscriptionId } = change.call;
  const quoted = await tokens.open(input.quote, subject, quotedChange(change));
  const before = change.row.unfinishedSubscriptionPendingUpdate;

  const isRepeat = before && isAsOrdered(before, change, last);
  const earlier = isRepeat && (await answerPending(parts, before, { quoted, last }));
  if (earlier) {
    const { replaced, droppedDiscount } = last?.id === before.pendingUpdateId ? last : ({} as Last);
    return { ...earlier, subscriptionId, replaced, droppedDiscount };
  }
  if (hasAlready(change)) return { status: "active", link: undefined, subscriptionId };

  const price = await priceChange(client, change);
  if (quoted) checkPrice(quoted, price);
  const notes = {
    subscriptionId,
    replaced: price.replaces,
    droppedDiscount: price.droppedDiscount,
  };
  const noted = (id = "", link = "", paymentId?: string): Last => ({
    ...{ ...notes, order: orderHash(change), id },
    ...{ link, paymentId, at: Date.now() },
  });

  async function submit(): Promise<Started> {
    const { returnUrl, cancelUrl } = input;
    const terms = { discountCode: price.discountCode, prorationDate: quoted?.prorationDate };
    const call = { ...change.call, ...terms, ...confirming(quoted), returnUrl, cancelUrl };
    const answer = await client.subscriptions.submitChange(call);
    const { paid, link, paymentId, subscriptionPendingUpdate: made } = answer;
    const started = { ...notes, last: noted(made?.pendingUpdateId, link, paymentId) };
    if (made && made.effectImmediate !== 1)
      return { ...started, status: "scheduled", link: undefined };
    return paid
      ? { ...started, status: "active", link: undefined }
      : { ...started, status: "pending", link };
  }

  async function recover(error: unknown): Promise<Started> {
    if (isOutdated(error)) throw priceChanged(error);
    if (!mayHaveWorked(error)) throw error;
    const row = (await client.subscriptions.get({ subscriptionId })) as Row;
    const made = row.unfinishedSubscriptionPendingUpdate;
    if (made && made.pendingUpdateId !== before?.pendingUpdateId && hasItems(made, change)) {
      const answer = await answerPending(parts, made, { quoted: undefined, last: undefined });
      if (answer) return { ...notes, ...answer, last: noted(made.pendingUpdateId) };
    }
    const isDone =
      sameItems(itemsOf(row), change.items) && !sameItems(itemsOf(change.row), change.items);
    if (isDone) return { ...notes, status: "active", link: undefined };
    // UniBee answers a code that has just run out with a server error.
    if (input.discountCode) await priceChange(client, change);
    throw error;
  }

  const guarded = { caller: "changePlan", rows: [change.row], subject };
  return unlessPaying(receiver, guarded, () => submit().catch(recover));
}
