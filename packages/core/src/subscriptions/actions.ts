import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { hasCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import { parseInput } from "../validation.ts";
import { findAccount, noSubscription, pick } from "./accounts.ts";
import { INPUTS } from "./inputs.ts";
import { createPurchases } from "./purchases.ts";
import { type SavedAccess, toAccess } from "./saved-access.ts";
import { type Subject, subjectOf } from "./subject.ts";
import type { Sync } from "./sync.ts";
import type { Subscriptions } from "./types.ts";
import { readUsage, recordUsage } from "./usage.ts";

interface Parts {
  client: Client;
  claims: Claims;
  sync: Sync;
  read(subject: Subject): Promise<SavedAccess>;
}

export function createActions({
  client,
  claims,
  sync,
  read,
}: Parts): Omit<Subscriptions, "access" | "sync" | "onChange"> {
  const purchases = createPurchases(client, claims, sync);

  /** Usage is recorded on many requests, so the account comes from saved state. */
  async function meteredUser(caller: string, subject: Subject, productId: number | undefined) {
    const { userId, subscriptions } = await read(subject);
    const products = new Map(subscriptions.map((one) => [one.productId, one]));
    const subscription = pick(caller, [...products.values()], { productId });
    return subscription && userId ? { userId, productId: subscription.productId } : undefined;
  }

  return {
    checkout: async (user, input) =>
      purchases.checkout(
        subjectOf("checkout", user),
        parseInput("checkout", INPUTS.checkout, input),
      ),

    changePlan: async (user, input) =>
      purchases.changePlan(
        subjectOf("changePlan", user),
        parseInput("changePlan", INPUTS.changePlan, input),
      ),

    async cancel(user, options = {}) {
      const subject = subjectOf("cancel", user);
      const { immediately, ...which } = parseInput("cancel", INPUTS.cancel, options);
      const before = await sync(subject);
      const target = pick("cancel", before.subscriptions, which);
      // A second click finds nothing left to cancel.
      if (!target && which.subscriptionId === undefined) return toAccess(before);
      if (!target) throw noSubscription("cancel");

      const id = { subscriptionId: target.subscriptionId };
      if (immediately) await client.subscriptions.cancel(id);
      else if (!target.cancelAtPeriodEnd) {
        await client.subscriptions.cancelAtPeriodEnd(id).catch((error) => {
          // UniBee refuses that in the grace period, when no paid time is left to keep.
          if (target.state !== "past_due" || !isRefusal(error, /not in active/i)) throw error;
          return client.subscriptions.cancel(id);
        });
      }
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

    async portalUrl(user, options = {}) {
      const subject = subjectOf("portalUrl", user);
      const fields = parseInput("portalUrl", INPUTS.portalUrl, options);
      // The link is a login, so whose account it is comes from UniBee and not from saved state.
      const userId = await findAccount(client, subject);
      if (!userId) throw noSubscription("portalUrl");
      const { url } = await client.sessions.portalUrl({ ...fields, userId }).catch((error) => {
        if (!hasCode(error, "not_found")) throw error;
        return client.sessions.updateUrl({ ...fields, userId });
      });
      return url;
    },

    async recordUsage(user, input) {
      const subject = subjectOf("recordUsage", user);
      const event = parseInput("recordUsage", INPUTS.recordUsage, input);
      const metered = await meteredUser("recordUsage", subject, event.productId);
      if (!metered) throw noSubscription("recordUsage");
      return recordUsage({ client, claims }, metered, event);
    },

    async usage(user, options = {}) {
      const subject = subjectOf("usage", user);
      const { productId } = parseInput("usage", INPUTS.usage, options);
      const metered = await meteredUser("usage", subject, productId);
      return metered ? readUsage(client, metered) : {};
    },
  };
}
