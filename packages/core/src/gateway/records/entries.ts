import type { Schedule } from "../../idempotency/schedule.ts";

/** A schedule's ids with their times, oldest first. It is read a page at a time. */
export async function entriesOf(schedule: Schedule, until?: number): Promise<[string, number][]> {
  const entries: [string, number][] = [];
  for await (const page of schedule.due(until))
    for (const { id, at } of page) entries.push([id, at]);
  return entries;
}
