// The payments and refunds that wait for the provider, and when each is asked about next.
import type { Notes } from "../../idempotency/notes.ts";
import type { Schedule } from "../../idempotency/schedule.ts";
import { followUpKey, type MoneyKind } from "../keys.ts";

export interface FollowUpRecord {
  /** When it began to wait. */
  since?: number | undefined;
  /** When the handler was last called, unless the outstanding list has that time. */
  calledAt?: number | undefined;
  /** The number of the handler's last repeat. */
  attempt?: number | undefined;
  /**
   * The provider's ids of the transactions that have ended. A paid ledger takes no more reports, so
   * it cannot show that. "" stands for whatever is under the idempotency key.
   */
  ended?: string[] | undefined;
}

export interface FollowUps {
  /** The reconciler follows an id up once its time here is `olderThanMs` in the past. */
  waiting: Schedule;
  read(id: string): Promise<FollowUpRecord>;
  update(id: string, change: (saved: FollowUpRecord) => FollowUpRecord): Promise<FollowUpRecord>;
}

export function createFollowUps(kind: MoneyKind, gatewayId: number, notes: Notes): FollowUps {
  return {
    waiting: notes.schedule(`waiting-${kind}s:${gatewayId}`),
    read: async (id) => (await notes.read<FollowUpRecord>(followUpKey(kind, id))) ?? {},
    update: async (id, change) =>
      (await notes.update<FollowUpRecord>(followUpKey(kind, id), (saved = {}) => ({
        ...saved,
        ...change(saved),
      }))) ?? {},
  };
}
