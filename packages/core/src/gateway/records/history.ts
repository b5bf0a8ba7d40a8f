import { historyKey, type MoneyKind } from "../../idempotency/keys.ts";
import type { Notes } from "../../idempotency/notes.ts";
import type { Live } from "../flow.ts";
import type { Money } from "../rules/amounts.ts";
import type { Step } from "../types.ts";

export type SavedStep = Omit<Step, "at"> & { at: number };

export interface Story {
  ids?: Live<unknown>["ids"] | undefined;
  /** What the provider was asked to move. */
  money?: Money | undefined;
  steps: SavedStep[];
}

/** What has happened to each payment or refund. No guarantee rests on it, so it never rejects. */
export interface History {
  read(id: string): Promise<Story>;
  add(id: string, step: Omit<Step, "at">, live?: Live<unknown>): Promise<void>;
}

/** Of a long story, the beginning and the end are kept. */
const [FIRST_STEPS, LAST_STEPS] = [10, 20];
const MAX_ERROR_LENGTH = 500;

export function createHistory(kind: MoneyKind, notes: Notes): History {
  return {
    read: async (id) =>
      (await notes.read<Story>(historyKey(kind, id)).catch(() => undefined)) ?? { steps: [] },

    async add(id, step, live) {
      const added = { ...step, error: step.error?.slice(0, MAX_ERROR_LENGTH), at: Date.now() };
      function append(story: Story | undefined): Story {
        const steps = [...(story?.steps ?? []), added];
        if (steps.length > FIRST_STEPS + LAST_STEPS) steps.splice(FIRST_STEPS, 1);
        return { ids: live?.ids ?? story?.ids, money: story?.money ?? live?.money, steps };
      }
      await notes.update(historyKey(kind, id), append).catch(() => {});
    },
  };
}
