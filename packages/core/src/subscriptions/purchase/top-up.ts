// UniBee takes no idempotency key for a one-time add-on, and a repeat pays twice. So the order's id
// goes into its metadata, where a repeat finds it, and each attempt is noted before it is sent.
import type { Client } from "../../client/create-client.ts";
import { toArray } from "../../client/lists.ts";
import { UniBeeApiError, UniBeeKitError } from "../../errors.ts";
import type { Plan } from "../../events/models/index.ts";
import { TEN_YEARS_MS } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { findAccount, isMeant, noSubscription, pick } from "../accounts.ts";
import { isPaid, isPayable, isTopUp } from "../invoices.ts";
import { topUpKey } from "../keys.ts";
import { isUsableTopUp } from "../plans.ts";
import { pricesOf } from "../prices.ts";
import { givesAccess, type Row } from "../state.ts";
import { nameOf, type Subject } from "../subject.ts";
import type { TopUpInput } from "../types.ts";
import { findPlan, notForSale } from "./choose-plan.ts";
import { mayHaveWorked, type Outcome } from "./outcome.ts";
import { paymentPending } from "./pending-payments.ts";
import type { Services } from "./services.ts";

/** The field of UniBee's metadata that holds the app's `orderId`. */
const ORDER_ID = "unibeeKitOrderId";

/** How long a call whose answer was lost may still be running at UniBee. */
const MAY_BE_RUNNING_MS = MINUTE_MS;

/** An order that UniBee has. */
interface Placed {
  subscriptionId: string;
  invoiceId: string;
  planId: number;
  externalPlanId: string;
  quantity: number;
}

/** What the store keeps for an `orderId`. It has neither field if UniBee refused the order. */
interface TopUpRecord {
  placed?: Placed;
  /** A call that has had no clear answer, and the user's newest invoice before it. */
  attempt?: { at: number; afterInvoiceId: string | undefined };
}

function outcomeUnknown(cause?: unknown): UniBeeApiError {
  const message =
    "topUp: UniBee has not said whether it took this order. Call topUp again in a minute, with the same orderId. It will not be charged twice.";
  return new UniBeeApiError("outcome_unknown", message, { retryable: false, cause });
}

/** Gives the newest order with this id, and the invoices of all the orders that UniBee lists. */
async function findOrder(client: Client, userId: number, orderId: string) {
  const orders = await toArray(client.subscriptions.listOnetimeAddons({ userId }));
  const invoiceIdOf = (order: (typeof orders)[number]) =>
    order.invoice?.invoiceId ?? order.payment?.invoiceId;
  const own = orders.findLast((one) => one.metadata?.[ORDER_ID] === orderId && invoiceIdOf(one));
  const placed: Placed | undefined = own && {
    subscriptionId: own.subscriptionId,
    invoiceId: invoiceIdOf(own) ?? "",
    planId: own.addonId,
    externalPlanId: own.addon?.externalPlanId ?? "",
    quantity: own.quantity ?? 1,
  };
  return { placed, invoiceIds: orders.map(invoiceIdOf) };
}

/**
 * An empty list of orders may be a database error, so it does not prove that an attempt came to
 * nothing. The invoices do, if the one from before the attempt is there and no unknown one follows.
 */
async function cameToNothing(
  client: Client,
  userId: number,
  attempt: NonNullable<TopUpRecord["attempt"]>,
  knownInvoiceIds: (string | undefined)[],
): Promise<boolean> {
  if (Date.now() - attempt.at < MAY_BE_RUNNING_MS) return false;
  let hasInvoices = false;
  for await (const invoice of client.invoices.list({ userId })) {
    hasInvoices = true;
    if (invoice.invoiceId === attempt.afterInvoiceId) return true;
    if (isTopUp(invoice) && !knownInvoiceIds.includes(invoice.invoiceId)) return false;
  }
  return hasInvoices || attempt.afterInvoiceId === undefined;
}

async function newestInvoiceId(client: Client, { subscription }: Row) {
  for await (const invoice of client.invoices.list({ userId: subscription.userId, count: 1 }))
    return invoice.invoiceId;
  return subscription.latestInvoiceId || undefined;
}

function checkSameOrder(placed: Placed, { plan, quantity = 1 }: TopUpInput): void {
  if (findPlan([placed], plan) && placed.quantity === quantity) return;
  const message = `topUp: this orderId has bought ${placed.quantity} of plan ${placed.planId} already. Give each order its own orderId. Nothing was changed.`;
  throw new UniBeeKitError("invalid_input", message);
}

/** Finds the top-up among those that the user's plans offer, and the subscription that it is for. */
async function chooseTopUp(
  { client, sync }: Pick<Services, "client" | "sync">,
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

export async function topUp(
  { client, notes, sync, charges }: Pick<Services, "client" | "notes" | "sync" | "charges">,
  subject: Subject,
  input: TopUpInput,
): Promise<Outcome> {
  const { orderId, quantity = 1 } = input;
  const key = topUpKey(nameOf(subject), orderId);
  const save = (record: TopUpRecord) => notes.update(key, () => record, TEN_YEARS_MS);
  const account = await findAccount(client, subject);
  const userId = account?.id ?? (await sync(subject)).userId;
  if (!userId) throw noSubscription("topUp");

  /** Gives nothing if the order's invoice has closed unpaid, so that it can be placed again. */
  async function answerFor(placed: Placed): Promise<Outcome | undefined> {
    checkSameOrder(placed, input);
    const { subscriptionId, invoiceId } = placed;
    const { invoice } = await client.invoices.get({ invoiceId });
    if (isPaid(invoice)) return { status: "active", link: undefined, subscriptionId };
    if (isPayable(invoice)) {
      const isActive = givesAccess(await client.subscriptions.get({ subscriptionId }));
      if (!isActive) throw noSubscription("topUp");
      return { status: "pending", link: invoice.link, subscriptionId };
    }
    const pending = await charges.ofInvoice(invoiceId);
    if (pending.length > 0) throw paymentPending("topUp", invoiceId);
    return undefined;
  }

  const record = await notes.read<TopUpRecord>(key);
  const listed = record?.placed ? undefined : await findOrder(client, userId, orderId);
  const earlier = record?.placed ?? listed?.placed;
  const answer = earlier && (await answerFor(earlier));
  if (answer) return answer;
  if (record?.attempt) {
    const isSafe = await cameToNothing(client, userId, record.attempt, listed?.invoiceIds ?? []);
    if (!isSafe) throw outcomeUnknown();
  }

  const { row, addon } = await chooseTopUp({ client, sync }, subject, input);
  const { subscriptionId, currency } = row.subscription;
  await save({ attempt: { afterInvoiceId: await newestInvoiceId(client, row), at: Date.now() } });
  let invoiceId: string | undefined;
  let failure: unknown;
  try {
    const { invoice } = await client.subscriptions.buyOnetimeAddon({
      subscriptionId,
      addonId: addon.id,
      quantity,
      currency,
      gatewayId: input.gatewayId,
      returnUrl: input.returnUrl,
      cancelUrl: input.cancelUrl,
      metadata: { ...input.metadata, [ORDER_ID]: orderId },
    });
    invoiceId = invoice?.invoiceId;
  } catch (error) {
    failure = error;
    if (!mayHaveWorked(error)) {
      await save({});
      throw error;
    }
  }

  invoiceId ??= (await findOrder(client, userId, orderId)).placed?.invoiceId;
  if (!invoiceId || invoiceId === earlier?.invoiceId) throw outcomeUnknown(failure);
  const externalPlanId = addon.externalPlanId ?? "";
  const placed = { subscriptionId, invoiceId, planId: addon.id, externalPlanId, quantity };
  await save({ placed });
  const outcome = await answerFor(placed);
  if (outcome) return outcome;
  const message = `topUp: UniBee closed invoice ${invoiceId} unpaid. Call topUp again.`;
  throw new UniBeeApiError("rejected", message, { retryable: true, cause: failure });
}
