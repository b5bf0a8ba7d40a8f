import type { Notes } from "../../idempotency/notes.ts";
import type { Schedule } from "../../idempotency/schedule.ts";
import { type MoneyKind, outstandingList } from "../keys.ts";

/**
 * The payments or refunds whose money may have moved without UniBee knowing, each with the time at
 * which the kit began it. UniBee's own list of pending ones would not do, because it drops a
 * payment as soon as it has replaced it.
 */
export type Outstanding = Schedule;

export const openOutstanding = (kind: MoneyKind, gatewayId: number, notes: Notes): Outstanding =>
  notes.schedule(outstandingList(kind, gatewayId));
