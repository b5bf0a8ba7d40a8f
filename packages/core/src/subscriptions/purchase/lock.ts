// Repeating a checkout or a change cancels what the first made. So a user's purchases take turns,
// and each leaves a note by which the next can tell a second click from another order.
import { createHash } from "node:crypto";
import { type Claims, inProgress } from "../../idempotency/claims.ts";
import { purchaseKey } from "../../idempotency/keys.ts";
import { decode, encode, pauseForLock } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { nameOf, type Subject } from "../subject.ts";
import type { PurchaseResult } from "../types.ts";

/** What a user's last purchase left behind. */
export interface Last extends Pick<PurchaseResult, "replaced" | "droppedDiscount"> {
  /** A hash of what was asked for. */
  order: string;
  /** Of the subscription, or of the pending change. */
  id: string;
  subscriptionId?: string;
  link: string;
  /** The payment that `link` leads to. */
  paymentId?: string | undefined;
  at: number;
}

export const hashOf = (order: object): string =>
  createHash("sha256").update(JSON.stringify(order)).digest("base64url");

/** A purchase's own link leads to its first payment. Later the invoice's link is the safer one. */
const SAME_LINK_MS = 10 * MINUTE_MS;

export function linkOf(
  last: Last | undefined,
  invoice: { link?: string | undefined; paymentId?: string | undefined },
): string | undefined {
  const isAlive =
    last?.paymentId && last.paymentId === invoice.paymentId && Date.now() - last.at < SAME_LINK_MS;
  return (isAlive && last.link) || invoice.link || undefined;
}

export async function inTurn<Done extends { last?: Last | undefined }>(
  locks: Claims,
  subject: Subject,
  work: (last: Last | undefined) => Promise<Done>,
): Promise<Done> {
  const key = purchaseKey(nameOf(subject));
  const giveUpAt = Date.now() + MINUTE_MS;
  for (let tries = 0; Date.now() < giveUpAt; tries++) {
    const lock = await locks.claim(key, { about: subject });
    if (lock.state !== "claimed") {
      await pauseForLock(tries);
      continue;
    }
    lock.hold();
    let done: Done | undefined;
    try {
      done = await work(decode<Last>(lock.note));
      return done;
    } finally {
      await lock.release(done?.last && encode(done.last));
    }
  }
  throw inProgress(key);
}
