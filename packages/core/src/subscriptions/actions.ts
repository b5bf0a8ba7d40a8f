// The methods of `subscriptions` that ask UniBee. Each checks its input, and hands it on.
import { toArray } from "../client/lists.ts";
import { hasCode } from "../errors.ts";
import { parseInput } from "../input/validation.ts";
import type { Receiver } from "../webhooks/feature.ts";
import { findAccount, noSubscription, pick } from "./accounts.ts";
import { readBilling } from "./billing.ts";
import { updateCustomer } from "./customer.ts";
import { INPUTS } from "./inputs.ts";
import { USAGE_UNREAD } from "./metering.ts";
import type { Catalogue } from "./plans.ts";
import { cancel } from "./purchase/cancel.ts";
import { changePlan } from "./purchase/change-plan.ts";
import { checkout } from "./purchase/checkout.ts";
import { choosePlan } from "./purchase/choose-plan.ts";
import { forget } from "./purchase/forget.ts";
import { type LastPurchase, NO_PURCHASE, withPurchaseLock } from "./purchase/last-purchase.ts";
import type { Outcome } from "./purchase/outcome.ts";
import { quote } from "./purchase/quote.ts";
import type { Services } from "./purchase/services.ts";
import { topUp } from "./purchase/top-up.ts";
import { type SavedAccess, toAccess } from "./saved-access.ts";
import { givesAccess, productOf } from "./state.ts";
import { customerOf, nameOf, type Subject, subjectOf } from "./subject.ts";
import type { PlanRef, PurchaseResult, Subscriptions } from "./types.ts";
import { createUsageRecorder, usageIn } from "./usage.ts";

type Work<Done> = (last: LastPurchase | undefined) => Promise<Done>;
type Actions = Omit<Subscriptions, "access" | "sync" | "onChange">;

/** Makes `close()` wait for the whole of each call, so that the store is not closed under one. */
function tracked(actions: Actions, track: Receiver["track"]): Actions {
  const entries = Object.entries<(...args: never[]) => Promise<unknown>>(actions);
  return Object.fromEntries(
    entries.map(([name, action]) => [name, (...args: never[]) => track(action(...args))]),
  ) as Actions;
}

export function createActions(
  services: Services,
  { claims, settings, track }: Receiver,
  readAccess: (subject: Subject) => Promise<SavedAccess>,
  readCatalogue: () => Promise<Catalogue>,
): Actions {
  const { client, notes, sync, meter } = services;
  const recordUsage = createUsageRecorder({
    client,
    notes,
    claims,
    leaseMs: settings.leaseMs,
    meter,
  });

  function oneAtATime<Done extends object>(subject: Subject, work: Work<Done>): Promise<Done> {
    return withPurchaseLock(notes, subject, settings.leaseMs, work);
  }

  async function purchase(subject: Subject, work: Work<Outcome>): Promise<PurchaseResult> {
    const { last: _, isNewUser, ...result } = await oneAtATime(subject, work);
    const hints = result.status === "active" ? [result.subscriptionId] : [];
    const saved = isNewUser
      ? { subscriptions: [], syncedAt: Date.now() }
      : await sync(subject, { hints });
    return { ...result, access: toAccess(saved) };
  }

  async function planIdOf(
    caller: string,
    subject: Subject | undefined,
    order: { planId: number } | { plan: PlanRef; planId?: undefined },
  ): Promise<number> {
    if (order.planId !== undefined) return order.planId;
    return choosePlan(caller, order.plan, {
      client,
      published: (await readCatalogue()).offers,
      readOwn: async () => (subject ? (await sync(subject)).subscriptions : []),
    });
  }

  /** Usage is recorded on many requests, so the account comes from saved state. */
  async function meteredUser(caller: string, subject: Subject, productId: number | undefined) {
    const { userId, subscriptions } = await readAccess(subject);
    const products = new Map(subscriptions.map((one) => [one.productId, one]));
    const subscription = pick(caller, [...products.values()], { productId });
    if (!subscription || !userId) return undefined;
    return { user: { userId, productId: subscription.productId }, limits: subscription.limits };
  }

  /** UniBee would take the default product, even if the user's subscription to it has ended. */
  async function mainProduct(userId: number): Promise<number> {
    const rows = await toArray(client.subscriptions.list({ userId }));
    const active = rows.filter(givesAccess).map(productOf);
    return active.length > 0 ? Math.min(...active) : productOf(rows[0] ?? {});
  }

  const actions: Actions = {
    plans: async () => structuredClone((await readCatalogue()).offers),

    async quote(user, order) {
      const subject = user === undefined ? undefined : customerOf("quote", user);
      const input = parseInput("quote", INPUTS.quote, order);
      const planId = await planIdOf("quote", subject, input);
      return quote(services, subject, { ...input, planId });
    },

    async checkout(user, order) {
      const subject = customerOf("checkout", user);
      const input = parseInput("checkout", INPUTS.checkout, order);
      const planId = await planIdOf("checkout", subject, input);
      return purchase(subject, (last) => checkout(services, subject, { ...input, planId }, last));
    },

    async changePlan(user, order) {
      const subject = customerOf("changePlan", user);
      const input = parseInput("changePlan", INPUTS.changePlan, order);
      const planId = await planIdOf("changePlan", subject, input);
      return purchase(subject, (last) => changePlan(services, subject, { ...input, planId }, last));
    },

    async topUp(user, order) {
      const subject = customerOf("topUp", user);
      const input = parseInput("topUp", INPUTS.topUp, order);
      return purchase(subject, () => topUp(services, subject, input));
    },

    async cancel(user, options = {}) {
      const subject = customerOf("cancel", user);
      const input = parseInput("cancel", INPUTS.cancel, options);
      const { subscriptionId } = await oneAtATime(subject, async (last) => ({
        subscriptionId: await cancel(services, subject, input, last),
      }));
      const access = toAccess(await sync(subject));
      // The cancellation has been made, so it must not look as if it had failed.
      const unbilled =
        subscriptionId &&
        meter()
          ?.unbilledUsage(nameOf(subject), subscriptionId)
          .catch((err) => settings.log.warn(USAGE_UNREAD, { subscriptionId, err }));
      return { ...access, unbilledUsage: (await unbilled) || {} };
    },

    async forget(user) {
      const subject = customerOf("forget", user);
      const { unbilledUsage } = await oneAtATime(subject, async (last) => ({
        ...(await forget(services, subject, last)),
        // The note of the last purchase holds a link to the user's invoice.
        last: NO_PURCHASE,
      }));
      return { unbilledUsage };
    },

    async resume(user, options = {}) {
      const subject = customerOf("resume", user);
      const which = parseInput("resume", INPUTS.resume, options);
      const before = await sync(subject);
      const target = pick("resume", before.subscriptions, which);
      if (!target) throw noSubscription("resume");
      if (!target.cancelAtPeriodEnd) return toAccess(before);
      await client.subscriptions.resume({ subscriptionId: target.subscriptionId });
      return toAccess(await sync(subject));
    },

    billing: async (user) => readBilling(client, sync, customerOf("billing", user)),

    async updateCustomer(user, fields) {
      const subject = customerOf("updateCustomer", user);
      const changes = parseInput("updateCustomer", INPUTS.updateCustomer, fields);
      return updateCustomer(services, subject, changes);
    },

    async portalUrl(user, options = {}) {
      const subject = customerOf("portalUrl", user);
      const { productId, returnUrl } = parseInput("portalUrl", INPUTS.portalUrl, options);
      // The link is a login, so whose account it is comes from UniBee and not from saved state.
      const userId = (await findAccount(client, subject))?.id;
      if (!userId) throw noSubscription("portalUrl");
      const page = { userId, returnUrl, productId: productId ?? (await mainProduct(userId)) };
      const { url } = await client.sessions.portalUrl(page).catch((error) => {
        if (!hasCode(error, "not_found")) throw error;
        return client.sessions.updateUrl(page);
      });
      return url;
    },

    async recordUsage(user, input) {
      const subject = subjectOf("recordUsage", user);
      const event = parseInput("recordUsage", INPUTS.recordUsage, input);
      const metered = await meteredUser("recordUsage", subject, event.productId);
      if (!metered) throw noSubscription("recordUsage");
      const isLimited = Object.hasOwn(metered.limits, event.metric);
      return recordUsage(metered.user, event, isLimited, subject);
    },

    async usage(user, options = {}) {
      const subject = subjectOf("usage", user);
      const { productId } = parseInput("usage", INPUTS.usage, options);
      const metered = await meteredUser("usage", subject, productId);
      if (!metered) return {};
      const { userMetric } = await client.metrics.forUser({ ...metered.user, reloadCache: true });
      return usageIn(userMetric);
    },
  };
  return tracked(actions, track);
}
