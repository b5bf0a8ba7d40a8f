// Buys a one-time add-on, unless this order has been placed already.
import type { Client } from "../../client/create-client.ts";
import { UniBeeApiError, UniBeeKitError } from "../../errors.ts";
import type { Plan } from "../../events/models/index.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import { inProgress } from "../../idempotency/claims.ts";
import { findAccount, isMeant, noSubscription, pick } from "../accounts.ts";
import { isPaid, isPayable } from "../invoices.ts";
import { topUpKey } from "../keys.ts";
import { isUsableTopUp } from "../plans.ts";
import { pricesOf } from "../prices.ts";
import { givesAccess, type Row } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { Sync } from "../sync.ts";
import type { TopUpInput } from "../types.ts";
import { findPlan, notForSale } from "./choose-plan.ts";
import { linkOf } from "./last-purchase.ts";
import { mayHaveWorked, type Outcome } from "./outcome.ts";
import { paymentPending } from "./pending-payments.ts";
import type { Services } from "./services.ts";
import {
  cameToNothing,
  findOrder,
  newestInvoiceId,
  ORDER_ID,
  type PlacedOrder,
  replaceRecord,
  savePlaced,
  type TopUpRecord,
} from "./top-up-orders.ts";

function outcomeUnknown(cause?: unknown): UniBeeApiError {
  const message =
    "topUp: UniBee has not said whether it took this order. Call topUp again in a minute, with the same orderId. It will not be charged twice.";
  return new UniBeeApiError("outcome_unknown", message, { retryable: false, cause });
}

function checkSameOrder(placed: PlacedOrder, { plan, quantity = 1 }: TopUpInput): void {
  if (findPlan([placed], plan) && placed.quantity === quantity) return;
  const message = `topUp: this orderId has bought ${placed.quantity} of plan ${placed.planId} already. Give each order its own orderId. Nothing was changed.`;
  throw new UniBeeKitError("invalid_input", message);
}

/** Finds the top-up among those that the user's plans offer, and the subscription that it is for. */
async function chooseTopUp(
  client: Client,
  sync: Sync,
  subject: Subject,
  input: TopUpInput,
): Promise<{ row: Row; addon: Plan }> {
  const subscriptions = (await sync(subject)).subscriptions.filter((one) => isMeant(one, input));
  if (subscriptions.length === 0) throw noSubscription("topUp");

  const offered = [];
  for (const { subscriptionId, productId, planId } of subscriptions) {
    const { plan } = await client.plans.get({ planId });
    for (const addon of (plan.onetimeAddons ?? []).filter(isUsableTopUp)) {
      const externalPlanId = addon.externalPlanId ?? "";
      offered.push({ subscriptionId, productId, planId: addon.id, externalPlanId, addon });
    }
  }
  const planId = findPlan(offered, input.plan)?.planId;
  const chosen = pick(
    "topUp",
    offered.filter((offer) => offer.planId === planId),
    input,
  );
  if (!chosen) throw notForSale("topUp", input.plan, offered);

  // UniBee would sell a top-up to a subscription that has ended.
  const row = await client.subscriptions.get({ subscriptionId: chosen.subscriptionId });
  if (!givesAccess(row)) throw noSubscription("topUp");
  const { currency } = row.subscription;
  if (!Object.hasOwn(pricesOf(chosen.addon), currency)) {
    const message = `topUp: plan ${planId} has no price in ${currency}, which the subscription is billed in. Add that currency to it in UniBee's portal. Nothing was changed.`;
    throw new UniBeeKitError("invalid_input", message);
  }
  return { row, addon: chosen.addon };
}

/** Gives nothing if the order's invoice has closed unpaid, so that it can be placed again. */
async function answerFor(
  client: Client,
  charges: PendingCharges,
  { subscriptionId, invoiceId, firstPayment }: PlacedOrder,
): Promise<Outcome | undefined> {
  const { invoice } = await client.invoices.get({ invoiceId });
  if (isPaid(invoice)) return { status: "active", link: undefined, subscriptionId };
  if (isPayable(invoice)) {
    const isActive = givesAccess(await client.subscriptions.get({ subscriptionId }));
    if (!isActive) throw noSubscription("topUp");
    return { status: "pending", link: linkOf(firstPayment, invoice), subscriptionId };
  }
  const pending = await charges.ofInvoice(invoiceId);
  if (pending.length > 0) throw paymentPending("topUp", invoiceId);
  return undefined;
}

/** Sends the order to UniBee, which takes it however often it has had it before. */
async function submit(
  client: Client,
  { subscription }: Row,
  addon: Plan,
  input: TopUpInput,
): Promise<PlacedOrder> {
  const { subscriptionId, currency } = subscription;
  const { quantity = 1 } = input;
  const { invoice, link } = await client.subscriptions.buyOnetimeAddon({
    subscriptionId,
    addonId: addon.id,
    quantity,
    currency,
    gatewayId: input.gatewayId,
    returnUrl: input.returnUrl,
    cancelUrl: input.cancelUrl,
    metadata: { ...input.metadata, [ORDER_ID]: input.orderId },
  });
  if (!invoice?.invoiceId) throw outcomeUnknown();
  return {
    subscriptionId,
    invoiceId: invoice.invoiceId,
    planId: addon.id,
    externalPlanId: addon.externalPlanId ?? "",
    quantity,
    firstPayment: { link, paymentId: invoice.paymentId, at: Date.now() },
  };
}

export async function topUp(
  { client, notes, sync, charges }: Pick<Services, "client" | "notes" | "sync" | "charges">,
  subject: Subject,
  input: TopUpInput,
): Promise<Outcome> {
  const { orderId } = input;
  const userId = (await findAccount(client, subject))?.id ?? (await sync(subject)).userId;
  if (!userId) throw noSubscription("topUp");
  const key = topUpKey(userId, orderId);

  // UniBee's list is asked even if there is no record, in case the store has been lost.
  const record = await notes.read<TopUpRecord>(key);
  const listed = record?.placed ? undefined : await findOrder(client, userId, orderId);
  const earlier = record?.placed ?? listed?.placed;
  if (earlier) {
    checkSameOrder(earlier, input);
    const answer = await answerFor(client, charges, earlier);
    if (answer) return answer;
  }
  if (record?.attempt) {
    const isSafe = await cameToNothing(client, userId, record.attempt, listed?.invoiceIds ?? []);
    if (!isSafe) throw outcomeUnknown();
  }

  // The attempt is noted before the call, so that a repeat after a crash knows to look for it.
  const { row, addon } = await chooseTopUp(client, sync, subject, input);
  const afterInvoiceId = await newestInvoiceId(client, row);
  const attempt = { at: Date.now(), afterInvoiceId };
  // A server that was paused may have lost the user's lock to one that has ordered meanwhile.
  if (!(await replaceRecord(notes, key, record, { attempt }))) throw inProgress(key);

  let placed: PlacedOrder;
  try {
    placed = await submit(client, row, addon, input);
  } catch (error) {
    if (!mayHaveWorked(error)) {
      await replaceRecord(notes, key, { attempt }, {});
      throw error;
    }
    // The call may have left only just now, after waiting its turn, so a repeat waits from here.
    await replaceRecord(notes, key, { attempt }, { attempt: { ...attempt, at: Date.now() } });
    const found = (await findOrder(client, userId, orderId)).placed;
    if (!found || found.invoiceId === earlier?.invoiceId) throw outcomeUnknown(error);
    placed = found;
  }
  await savePlaced(notes, key, placed);

  const outcome = await answerFor(client, charges, placed);
  if (outcome) return outcome;
  const message = `topUp: UniBee closed invoice ${placed.invoiceId} unpaid. Call topUp again.`;
  throw new UniBeeApiError("rejected", message, { retryable: true });
}
