import type { Notes } from "../../idempotency/notes.ts";
import type { RecordIds, UniBeeRecord } from "../flow.ts";
import { historyKey, type MoneyKind } from "../keys.ts";
import type { Money } from "../rules/amounts.ts";
import type { Step } from "../types.ts";

export type SavedStep = Omit<Step, "at"> & { at: number };

export interface SavedHistory {
  ids?: RecordIds | undefined;
  /** What the provider was asked to move. */
  money?: Money | undefined;
  userId?: number | undefined;
  steps: SavedStep[];
}

/**
 * What has happened to each payment or refund, step by step. It is mainly for people, and a write
 * that fails is dropped. These parts of the kit read it too, and cope with a step that is missing:
 *
 * - The reconciler, for how long to pause between tries and whether a failure has lasted. It then
 *   tries sooner, or raises the problem later.
 * - close.ts, jobs.ts and `inspect`, for whether a result was sent. It is then sent again.
 * - A queued report, for its place among newer ones. An older link may then be shown.
 * - provider.ts, for when a call ended. `notFoundAfterMs` then counts from when the call began.
 * - `refresh`, for whether it knows a `paymentId`. The reconciler's lookup then does its work.
 * - Lookups, reports and problems, for ids and the amount. They then ask UniBee, or do without.
 */
export interface History {
  /** It rejects if the store fails, so that no rule takes an outage for an empty history. */
  read(id: string): Promise<SavedHistory>;
  /** The same for a log line or a problem, which must go out while the store is down too. */
  readIfPossible(id: string): Promise<SavedHistory>;
  /** Neither of these rejects, since money that has moved must still be reported. */
  add(id: string, step: Omit<Step, "at">, atUniBee?: UniBeeRecord): Promise<void>;
  begin(atUniBee: UniBeeRecord): Promise<void>;
}

/** Of a long history, the beginning and the end are kept. */
const FIRST_STEPS = 10;
const LAST_STEPS = 20;
const MAX_ERROR_LENGTH = 500;

/** A success that was sent, or was withheld for good. One that only waits is noted with an error. */
export const isSuccessDealtWith = ({ step, status, error }: SavedStep): boolean =>
  (status === "paid" || status === "refunded") &&
  (step === "sent" || (step === "not_sent" && error === undefined));

function withUniBeeRecord(
  history: SavedHistory | undefined,
  atUniBee: UniBeeRecord | undefined,
): SavedHistory {
  return {
    ids: atUniBee?.ids ?? history?.ids,
    money: history?.money ?? atUniBee?.money,
    userId: history?.userId ?? atUniBee?.userId,
    steps: history?.steps ?? [],
  };
}

export function createHistory(kind: MoneyKind, notes: Notes): History {
  const read = async (id: string): Promise<SavedHistory> =>
    (await notes.read<SavedHistory>(historyKey(kind, id))) ?? { steps: [] };

  async function save(
    id: string,
    change: (saved: SavedHistory | undefined) => SavedHistory,
  ): Promise<void> {
    await notes.update(historyKey(kind, id), change).catch(() => {});
  }

  return {
    read,
    readIfPossible: (id) => read(id).catch(() => ({ steps: [] })),
    begin: (atUniBee) => save(atUniBee.id, (saved) => withUniBeeRecord(saved, atUniBee)),

    add(id, step, atUniBee) {
      const added = { ...step, error: step.error?.slice(0, MAX_ERROR_LENGTH), at: Date.now() };
      return save(id, (saved) => {
        const history = withUniBeeRecord(saved, atUniBee);
        const steps = [...history.steps, added];
        if (steps.length > FIRST_STEPS + LAST_STEPS) steps.splice(FIRST_STEPS, 1);
        return { ...history, steps };
      });
    },
  };
}
