// `forget` tells the app of billed usage that UniBee will never invoice, and then clears the
// counters that held it. If it fails halfway, its repeat finds neither an active subscription nor a
// counter. So the usage is noted here until a `forget` has succeeded.
import type { Notes } from "../../idempotency/notes.ts";
import { forgetKey } from "../keys.ts";

type Units = Record<string, number>;

/** By subscription id. It is null for one that is being cancelled, and has not been counted yet. */
export type UnbilledNote = Record<string, Units | null>;

export async function readUnbilled(notes: Notes, name: string): Promise<UnbilledNote> {
  return (await notes.read<UnbilledNote>(forgetKey(name))) ?? {};
}

export async function noteUnbilled(
  notes: Notes,
  name: string,
  subscriptionId: string,
  units: Units | null,
): Promise<void> {
  await notes.update<UnbilledNote>(forgetKey(name), (note) => ({
    ...note,
    [subscriptionId]: units,
  }));
}

export function sumOf(all: (Units | null)[]): Units {
  const sums = new Map<string, number>();
  for (const [metric, units] of all.flatMap((one) => Object.entries(one ?? {})))
    sums.set(metric, (sums.get(metric) ?? 0) + units);
  return Object.fromEntries(sums);
}

/** Gives the usage of all the noted subscriptions together, and empties the note. */
export async function takeUnbilled(notes: Notes, name: string): Promise<Units> {
  const noted = Object.values(await readUnbilled(notes, name));
  if (noted.length > 0) await notes.update<UnbilledNote>(forgetKey(name), () => ({}));
  return sumOf(noted);
}
