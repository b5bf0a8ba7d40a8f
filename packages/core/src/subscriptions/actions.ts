// The methods of `subscriptions` that ask UniBee: each checks its input, and hands it on.
import { toArray } from "../client/lists.ts";
import { hasCode } from "../errors.ts";
import { parseInput } from "../input/validation.ts";
import { findAccount, noSubscription, pick } from "./accounts.ts";
import { readBilling } from "./billing.ts";
import { updateCustomer } from "./customer.ts";
import { INPUTS } from "./inputs.ts";
import { createPlanList } from "./plans.ts";
import { cancel } from "./purchase/cancel.ts";
import { changePlan } from "./purchase/change-plan.ts";
import { checkout } from "./purchase/checkout.ts";
import { inTurn, type Last } from "./purchase/lock.ts";
import type { PurchaseParts, Started } from "./purchase/parts.ts";
import { quote } from "./purchase/quote.ts";
import { type SavedAccess, toAccess } from "./saved-access.ts";
import { givesAccess, productOf } from "./state.ts";
import { type Subject, subjectOf } from "./subject.ts";
import type { PurchaseResult, Subscriptions } from "./types.ts";
import { createUsageRecorder, usageIn } from "./usage.ts";

interface Parts extends PurchaseParts {
  read(subject: Subject): Promise<SavedAccess>;
}

export function createActions(parts: Parts): Omit<Subscriptions, "access" | "sync" | "onChange"> {
  const { client, receiver, sync, read } = parts;
  const { claims, track } = receiver;

  const recordUsage = createUsageRecorder({ client, claims });

  async function purchase(
    subject: Subject,
    work: (last: Last | undefined) => Promise<Started>,
  ): Promise<PurchaseResult> {
    const { last: _, isNewUser, ...result } = await track(inTurn(claims, subject, work));
    const hints = result.status === "active" ? [result.subscriptionId] : [];
    const saved = isNewUser
      ? { subscriptions: [], syncedAt: Date.now() }
      : await sync(subject, { hints });
    return { ...result, access: toAccess(saved) };
  }

  /** Usage is recorded on many requests, so the account comes from saved state. */
  async function meteredUser(caller: string, subject: Subject, productId: number | undefined) {
    const { userId, subscriptions } = await read(subject);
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

  return {
    plans: createPlanList(client, receiver.settings.log),

    async quote(user, order) {
      const subject = user === undefined ? undefined : subjectOf("quote", user);
      return quote(parts, subject, parseInput("quote", INPUTS.quote, order));
    },

    async checkout(user, order) {
      const subject = subjectOf("checkout", user);
      const input = parseInput("checkout", INPUTS.checkout, order);
      return purchase(subject, (last) => checkout(parts, subject, input, last));
    },

    async changePlan(user, order) {
      const subject = subjectOf("changePlan", user);
      const input = parseInput("changePlan", INPUTS.changePlan, order);
      return purchase(subject, (last) => changePlan(parts, subject, input, last));
    },

    async cancel(user, options = {}) {
      const subject = subjectOf("cancel", user);
      const input = parseInput("cancel", INPUTS.cancel, options);
      await track(
        inTurn(claims, subject, (last) => cancel(parts, subject, input, last).then(() => ({}))),
      );
      return toAccess(await sync(subject));
    },

    async resume(user, options = {}) {
      const subject = subjectOf("resume", user);
      const which = parseInput("resume", INPUTS.resume, options);
      const before = await sync(subject);
      const target = pick("resume", before.subscriptions, which);
      if (!target) throw noSubscription("resume");
      if (!target.cancelAtPeriodEnd) return toAccess(before);
      await client.subscriptions.resume({ subscriptionId: target.subscriptionId });
      return toAccess(await sync(subject));
    },

    billing: async (user) => readBilling(client, sync, subjectOf("billing", user)),

    async updateCustomer(user, fields) {
      const subject = subjectOf("updateCustomer", user);
      return updateCustomer(
        client,
        subject,
        parseInput("updateCustomer", INPUTS.updateCustomer, fields),
      );
    },

    async portalUrl(user, options = {}) {
      const subject = subjectOf("portalUrl", user);
      const { productId, returnUrl } = parseInput("portalUrl", INPUTS.portalUrl, options);
      // The link is a login, so whose account it is comes from UniBee and not from saved state.
      const userId = await findAccount(client, subject);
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
      return recordUsage(metered.user, event, Object.hasOwn(metered.limits, event.metric));
    },

    async usage(user, options = {}) {
      const subject = subjectOf("usage", user);
      const { productId } = parseInput("usage", INPUTS.usage, options);
      const metered = await meteredUser("usage", subject, productId);
      return metered ? usageIn((await client.metrics.forUser(metered.user)).userMetric) : {};
    },
  };
}
