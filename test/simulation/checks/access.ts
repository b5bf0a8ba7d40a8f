// What the kit says of a user's access, against UniBee's own records.
import { STUCK } from "../app.ts";
import { describe, givesAccess, isRenewal, isTransfer } from "../books.ts";
import { SECOND, START } from "../time.ts";

const ACCESS_KEY = "access:x:";

/** These are checked while the run goes on, since a later repair would hide what they find. */
export function watchAccess({ world, unibee, provider, seen }) {
  const { time } = world;
  const lastSync = new Map();
  const changedAt = new Map();

  /** With no fault in the way, `onChange` hears of a change long before the reconciler could. */
  function checkPrompt(user) {
    const since = changedAt.get(user);
    time.after(30 * SECOND, () => {
      const isFollowed = describe(seen.mirror.get(user)?.subscriptions) === unibee.accessOf(user);
      if (changedAt.get(user) === since && !isFollowed)
        world.violate(user, "access has not followed an event within 30 seconds");
    });
  }

  unibee.onEvent((type, { user }) => {
    if (!type.startsWith("subscription.") || !user?.externalUserId) return;
    changedAt.set(user.externalUserId, time.now());
    // A subscriber from before the store began is no news until something changes.
    const isHeard = seen.mirror.has(user.externalUserId) || 1000 * user.createTime > START;
    if (world.mix.isQuiet && isHeard) checkPrompt(user.externalUserId);
  });

  const markedPaidAt = new Map();
  unibee.onEvent((type, { payment, invoice }) => {
    if (type === "payment.success" && isRenewal(invoice) && isTransfer(payment))
      markedPaidAt.set(payment.subscriptionId, time.now());
  });

  /**
   * UniBee takes a subscription's period from the invoice that was paid last, even from an old one.
   * A change from a monthly plan to a weekly one also ends sooner, but it does not begin sooner.
   */
  const periodsBefore = new Map();
  unibee.onEvent((type, { payment }) => {
    if (type !== "payment.success" || !payment.subscriptionId) return;
    const { subscription } = unibee.merchant.subscriptions.get(payment.subscriptionId);
    const { currentPeriodStart: start, currentPeriodEnd: end } = subscription;
    periodsBefore.set(payment.paymentId, { start, end });
  });
  unibee.onCall((server, { body }) => {
    const before = body.signature && periodsBefore.get(body.paymentId);
    if (!before || !periodsBefore.delete(body.paymentId) || server.release === "last") return;
    const { subscriptionId, user } = unibee.orderFor(body);
    // docs/reliability.md has this limit: a renewal is marked paid during an upgrade's quick charge.
    const chargedAt = provider.answered.get(body.paymentId)?.startedAt;
    const isQuick = time.now() - chargedAt < 10 * SECOND;
    if (isQuick && markedPaidAt.get(subscriptionId) > chargedAt - SECOND) return;
    const { subscription } = unibee.merchant.subscriptions.get(subscriptionId);
    if (
      subscription.currentPeriodStart < before.start &&
      subscription.currentPeriodEnd < before.end
    )
      world.violate(user, `the report of ${body.paymentId} has taken a paid period away`);
  });

  /** Saved access never goes back to what had changed before the previous sync. */
  function onWrite(key, text) {
    if (!key.startsWith(ACCESS_KEY)) return;
    const user = key.slice(ACCESS_KEY.length);
    const { version, subscriptions } = JSON.parse(text);
    const last = lastSync.get(user) ?? { at: 0 };
    const state = JSON.stringify([version, subscriptions]);
    if (state === last.state) return;

    const truth = unibee.accessOf(user);
    const isRight = describe(subscriptions) === truth;
    lastSync.set(user, { state, truth, isRight, at: time.now() });
    const isUnchanged =
      last.truth === truth && changedAt.get(user) < last.at && !(last.at <= world.forgotAt);
    if (isUnchanged && last.isRight && !isRight)
      world.violate(user, "saved access was right, and an old read has made it wrong");
    for (const { subscriptionId } of subscriptions) {
      const { subscription } = unibee.merchant.subscriptions.get(subscriptionId);
      if (!givesAccess(subscription) && (subscription.cancelOrExpireTime + 1) * 1000 < last.at)
        world.violate(user, `an old read brought ${subscriptionId} back after it had ended`);
    }
  }

  /** `sync` gives what UniBee had at some moment after the call. */
  function onActionEnded({ user, name, result, startedAt }) {
    if (name !== "sync" || !result) return;
    if (changedAt.get(user) >= startedAt || unibee.emptiedAt >= startedAt) return;
    const [given, truth] = [describe(result.subscriptions), unibee.accessOf(user)];
    if (given !== truth) world.violate(user, `sync gave [${given}], and UniBee has [${truth}]`);
  }

  return { onWrite, onActionEnded };
}

export function checkAccess({ world, unibee, seen }, accessByUser) {
  for (const [user, access] of accessByUser) {
    const truth = unibee.accessOf(user);
    const copies = { access };
    // One change that is never heard holds back that user's later ones.
    if (user !== STUCK) copies.onChange = seen.mirror.get(user);
    for (const [where, copy] of Object.entries(copies)) {
      const held = describe(copy?.subscriptions);
      if (held !== truth) world.violate(user, `${where} has [${held}], and UniBee [${truth}]`);
    }
  }
}

export function checkEvents({ world, unibee, seen }) {
  for (const { eventId, type } of unibee.sender.deliveries) {
    if (!seen.events.has(eventId) && !seen.expiredEvents.has(eventId))
      world.violate(eventId, `${type} is in the log, but never reached its listener`);
  }
}
