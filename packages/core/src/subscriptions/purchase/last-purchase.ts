// Repeating a checkout or a change cancels what the first made. So a user's purchases take turns,
// and each leaves a note by which the next can tell a second click from another order.
import { createHash } from "node:crypto";
import type { Notes } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { purchaseKey } from "../keys.ts";
import { nameOf, type Subject } from "../subject.ts";
import type { PurchaseResult } from "../types.ts";

/** What a user's last purchase left behind. */
export interface LastPurchase
  extends Pick<PurchaseResult, "replaced" | "droppedDiscount" | "resumes"> {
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
  last: Pick<LastPurchase, "link" | "paymentId" | "at"> | undefined,
  invoice: { link?: string | undefined; paymentId?: string | undefined },
): string | undefined {
  const isAlive =
    last?.paymentId && last.paymentId === invoice.paymentId && Date.now() - last.at < SAME_LINK_MS;
  return (isAlive && last.link) || invoice.link || undefined;
}

/** Replaces the note of a user who has been forgotten. */
export const NO_PURCHASE: LastPurchase = { order: "", id: "", link: "", at: 0 };

/** Runs `work` with the user's last purchase, and saves the `last` that it gives, if any. */
export function withPurchaseLock<Done extends object>(
  notes: Notes,
  subject: Subject,
  leaseMs: number,
  work: (last: LastPurchase | undefined) => Promise<Done & { last?: LastPurchase | undefined }>,
): Promise<Done> {
  const options = { waitMs: MINUTE_MS, leaseMs, about: subject };
  return notes.withLock<LastPurchase, Done>(purchaseKey(nameOf(subject)), options, async (lock) => {
    const done = await work(lock.value);
    // The purchase has been made, so it must not fail now. A repeat finds it at UniBee.
    if (done.last) await lock.save(done.last).catch(() => {});
    return done;
  });
}
