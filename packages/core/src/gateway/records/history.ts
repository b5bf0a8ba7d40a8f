import type { Notes } from "../../idempotency/notes.ts";
import type { Live } from "../flow.ts";
import { historyKey, type MoneyKind } from "../keys.ts";
import type { Money } from "../rules/amounts.ts";
import type { Step } from "../types.ts";

export type SavedStep = Omit<Step, "at"> & { at: number };

export interface Story {
  ids?: Live<unknown>["ids"] | undefined;
  /** What the provider was asked to move. */
  money?: Money | undefined;
  userId?: number | undefined;
  steps: SavedStep[];
}

/**
 * What has happened to each payment or refund. People read it, and so do a few rules: for how long
 * to pause between tries, for whether a result has been sent, and for the order of queued links. A
 * step that is missing makes them try or send again, and never makes them move money.
 */
export interface History {
  /** It rejects if the store fails, so that no rule takes an outage for an empty story. */
  read(id: string): Promise<Story>;
  /** The same for a log line or a problem, which must go out while the store is down too. */
  readIfPossible(id: string): Promise<Story>;
  /** Neither of these rejects, since money that has moved must still be reported. */
  add(id: string, step: Omit<Step, "at">, live?: Live<unknown>): Promise<void>;
  begin(live: Live<unknown>): Promise<void>;
}

/** Of a long story, the beginning and the end are kept. */
const [FIRST_STEPS, LAST_STEPS] = [10, 20];
const MAX_ERROR_LENGTH = 500;

function withLiveRecord(story: Story | undefined, live: Live<unknown> | undefined): Story {
  return {
    ids: live?.ids ?? story?.ids,
    money: story?.money ?? live?.money,
    userId: story?.userId ?? live?.userId,
    steps: story?.steps ?? [],
  };
}

export function createHistory(kind: MoneyKind, notes: Notes): History {
  const read = async (id: string): Promise<Story> =>
    (await notes.read<Story>(historyKey(kind, id))) ?? { steps: [] };

  async function save(id: string, change: (saved: Story | undefined) => Story): Promise<void> {
    await notes.update(historyKey(kind, id), change).catch(() => {});
  }

  return {
    read,
    readIfPossible: (id) => read(id).catch(() => ({ steps: [] })),
    begin: (live) => save(live.id, (saved) => withLiveRecord(saved, live)),

    add(id, step, live) {
      const added = { ...step, error: step.error?.slice(0, MAX_ERROR_LENGTH), at: Date.now() };
      return save(id, (saved) => {
        const story = withLiveRecord(saved, live);
        const steps = [...story.steps, added];
        if (steps.length > FIRST_STEPS + LAST_STEPS) steps.splice(FIRST_STEPS, 1);
        return { ...story, steps };
      });
    },
  };
}
