// Checkout and plan changes. Repeating either call cancels what the first made, so each runs under
// a lock, and looks for an earlier one's result before it makes another.
import { createHash } from "node:crypto";
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { AddonInput } from "../client/resources/subscription-types.ts";
import { hasCode, UniBeeKitError } from "../errors.ts";
import type { PlanAddonDetail, SubscriptionDetail } from "../events/models/index.ts";
import { InvoiceStatus, SubscriptionStatus } from "../events/statuses.ts";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { purchaseKey } from "../idempotency/keys.ts";
import { decode, encode, pauseForLock } from "../idempotency/notes.ts";
import { MINUTE_MS } from "../timing.ts";
import { findOrCreateAccount, noSubscription, pick } from "./accounts.ts";
import { toAccess } from "./saved-access.ts";
import { ACCESS_STATUSES, givesAccess, type Row } from "./state.ts";
import { nameOf, type Subject } from "./subject.ts";
import type { Sync } from "./sync.ts";
import type { ChangePlanInput, CheckoutInput, PurchaseResult } from "./types.ts";

/** What a user's last purchase left behind. */
interface Last {
  /** A hash of what was asked for. */
  order: string;
  /** Of the subscription, or of the pending change. */
  id: string;
  link: string;
  at: number;
}

type Started = Omit<PurchaseResult, "access"> & { last?: Last | undefined };

export interface Purchases {
  checkout(subject: Subject, input: CheckoutInput): Promise<PurchaseResult>;
  changePlan(subject: Subject, input: ChangePlanInput): Promise<PurchaseResult>;
}

/** A checkout's own link leads to its first payment. Later the invoice's link is the safer one. */
const SAME_LINK_MS = 10 * MINUTE_MS;
const OPEN_STATUSES = [SubscriptionStatus.Pending, SubscriptionStatus.Processing];

const hashOf = (order: object): string =>
  createHash("sha256").update(JSON.stringify(order)).digest("base64url");
const listed = (addons: AddonInput[]): string =>
  addons
    .map((one) => `${one.addonPlanId}x${one.quantity}`)
    .sort()
    .join();
const asInput = (addons: PlanAddonDetail[] | null | undefined): AddonInput[] =>
  (addons ?? []).map(({ addonPlan, quantity = 1 }) => ({
    addonPlanId: addonPlan?.id ?? 0,
    quantity,
  }));
const linkOf = (last: Last | undefined, id: string, current: string | undefined): string =>
  (last?.id === id && (Date.now() - last.at < SAME_LINK_MS || !current) && last.link) ||
  current ||
  "";

/** UniBee can fail a call that has worked: its answer was lost, or it says "invoice not paid". */
const mayHaveWorked = (error: unknown): boolean =>
  hasCode(error, "outcome_unknown") || isRefusal(error, /not paid/i);

export function createPurchases(client: Client, locks: Claims, sync: Sync): Purchases {
  async function underLock(
    subject: Subject,
    work: (last: Last | undefined) => Promise<Started>,
  ): Promise<PurchaseResult> {
    const key = purchaseKey(nameOf(subject));
    const giveUpAt = Date.now() + MINUTE_MS;
    for (let tries = 0; Date.now() < giveUpAt; tries++) {
      const lock = await locks.claim(key, { about: subject });
      if (lock.state !== "claimed") {
        await pauseForLock(tries);
        continue;
      }
      lock.hold();
      let started: Started | undefined;
      try {
        started = await work(decode<Last>(lock.note));
      } finally {
        await lock.release(started?.last && encode(started.last));
      }
      const { status, link, subscriptionId } = started;
      const hints = status === "active" ? [subscriptionId] : [];
      return { status, link, subscriptionId, access: toAccess(await sync(subject, { hints })) };
    }
    throw inProgress(key);
  }

  async function checkout(
    subject: Subject,
    input: CheckoutInput,
    last: Last | undefined,
  ): Promise<Started> {
    const { email, addons = [], ...fields } = input;
    const { planId, quantity = 1, gatewayId, discountCode, trialEnd, paymentMethodId } = fields;
    const order = hashOf({
      planId,
      quantity,
      addons,
      gatewayId,
      discountCode,
      hasTrial: !!trialEnd,
      paymentMethodId,
    });
    const userId = await findOrCreateAccount(client, subject, email);

    const isAsOrdered = ({ subscription, addons: has }: Row): boolean =>
      (subscription.quantity || 1) === quantity &&
      (gatewayId ?? subscription.gatewayId) === subscription.gatewayId &&
      listed(asInput(has)) === listed(addons) &&
      (last?.id !== subscription.subscriptionId || last.order === order);

    async function findEarlier(): Promise<Started | undefined> {
      const status = [...ACCESS_STATUSES, ...OPEN_STATUSES];
      const rows: SubscriptionDetail[] = await toArray(
        client.subscriptions.list({ userId, status, planIds: [planId] }),
      );
      // An empty list may be a database error.
      if (rows.length === 0 && last?.order === order)
        rows.push(await client.subscriptions.get({ subscriptionId: last.id }));

      const own = rows.filter(
        (row): row is Row =>
          row.subscription?.userId === userId && row.subscription.planId === planId,
      );
      const active = own.find(givesAccess);
      if (active)
        return {
          status: "active",
          link: undefined,
          subscriptionId: active.subscription.subscriptionId,
        };
      const open = own.find(
        (row) => OPEN_STATUSES.some((one) => one === row.subscription.status) && isAsOrdered(row),
      );
      if (!open || open.latestInvoice?.status === InvoiceStatus.Cancelled) return undefined;
      const { subscriptionId } = open.subscription;
      return {
        status: "pending",
        subscriptionId,
        link: linkOf(last, subscriptionId, open.latestInvoice?.link),
      };
    }

    const earlier = await findEarlier();
    if (earlier) return earlier;
    try {
      const { subscription, paid, link } = await client.subscriptions.create({
        ...fields,
        userId,
        addonParams: input.addons,
      });
      const { subscriptionId } = subscription;
      if (paid) return { status: "active", link: undefined, subscriptionId };
      return {
        status: "pending",
        link,
        subscriptionId,
        last: { order, id: subscriptionId, link, at: Date.now() },
      };
    } catch (error) {
      if (isRefusal(error, /Another active/i)) {
        const message =
          "checkout: the user has another plan of this product. Call changePlan instead.";
        throw new UniBeeKitError("already_subscribed", message, { cause: error });
      }
      const made = mayHaveWorked(error) && (await findEarlier());
      if (made) return made;
      throw error;
    }
  }

  async function changePlan(
    subject: Subject,
    input: ChangePlanInput,
    last: Last | undefined,
  ): Promise<Started> {
    const { planId, when, productId: _, subscriptionId: __, addons: asked, ...fields } = input;
    const current = pick("changePlan", (await sync(subject)).subscriptions, input);
    if (!current) throw noSubscription("changePlan");
    const { subscriptionId } = current;
    const { quantity = current.quantity, gatewayId, discountCode } = fields;
    const addons =
      asked ?? current.addons.map((one) => ({ addonPlanId: one.planId, quantity: one.quantity }));
    const order = hashOf({
      subscriptionId,
      planId,
      quantity,
      addons,
      when,
      gatewayId,
      discountCode,
    });
    const isAsOrdered = (
      plan: number | undefined,
      count: number | undefined,
      has: PlanAddonDetail[] | null | undefined,
    ) => plan === planId && (count || 1) === quantity && listed(asInput(has)) === listed(addons);

    async function findEarlier(): Promise<Started | undefined> {
      const live = await client.subscriptions.get({ subscriptionId });
      const change = live.unfinishedSubscriptionPendingUpdate;
      if (!change) {
        const isDone = isAsOrdered(
          live.subscription?.planId,
          live.subscription?.quantity,
          live.addons,
        );
        return isDone ? { status: "active", link: undefined, subscriptionId } : undefined;
      }
      const isImmediate = change.effectImmediate === 1;
      const isSameOrder =
        last?.id === change.pendingUpdateId
          ? last.order === order
          : !when || isImmediate === (when === "now");
      if (
        !isSameOrder ||
        !isAsOrdered(change.updatePlanId, change.updateQuantity, change.updateAddons)
      )
        return undefined;
      if (!isImmediate) return { status: "scheduled", link: undefined, subscriptionId };
      return {
        status: "pending",
        subscriptionId,
        link: linkOf(last, change.pendingUpdateId, change.link),
      };
    }

    const earlier = await findEarlier();
    if (earlier) return earlier;
    try {
      const effectImmediate = when && (when === "now" ? 1 : 2);
      const change = {
        ...fields,
        subscriptionId,
        newPlanId: planId,
        quantity,
        addonParams: addons,
        effectImmediate,
      } as const;
      const {
        paid,
        link,
        subscriptionPendingUpdate: made,
      } = await client.subscriptions.submitChange(change);
      if (made && made.effectImmediate !== 1)
        return { status: "scheduled", link: undefined, subscriptionId };
      if (paid) return { status: "active", link: undefined, subscriptionId };
      return {
        status: "pending",
        link,
        subscriptionId,
        last: { order, id: made?.pendingUpdateId ?? "", link, at: Date.now() },
      };
    } catch (error) {
      const made = mayHaveWorked(error) && (await findEarlier());
      if (made) return made;
      throw error;
    }
  }

  return {
    checkout: (subject, input) => underLock(subject, (last) => checkout(subject, input, last)),
    changePlan: (subject, input) => underLock(subject, (last) => changePlan(subject, input, last)),
  };
}
