// The payments and refunds that wait for the provider, and when each is asked about next.

import type { Notes } from "../../idempotency/notes.ts";
import type { Schedule } from "../../idempotency/schedule.ts";
import { inquiryKey, type MoneyKind } from "../keys.ts";

export interface Inquiry {
  /** When it began to wait. */
  since?: number | undefined;
  /** When the handler was last called again. */
  calledAt?: number | undefined;
  /** Which attempt that was. */
  attempt?: number | undefined;
  /** Ids that have ended since it was paid, which the ledger no longer takes. The key is "". */
  ended?: string[] | undefined;
}

export interface Inquiries {
  /** Each is looked at once its time is `olderThanMs` old, so that a pass reads no other. */
  waiting: Schedule;
  read(id: string): Promise<Inquiry>;
  update(id: string, change: (saved: Inquiry) => Inquiry): Promise<Inquiry>;
}

export function createInquiries(kind: MoneyKind, gatewayId: number, notes: Notes): Inquiries {
  return {
    waiting: notes.schedule(`waiting-${kind}s:${gatewayId}`),
    read: async (id) => (await notes.read<Inquiry>(inquiryKey(kind, id))) ?? {},
    update: async (id, change) =>
      (await notes.update<Inquiry>(inquiryKey(kind, id), (saved = {}) => ({
        ...saved,
        ...change(saved),
      }))) ?? {},
  };
}
