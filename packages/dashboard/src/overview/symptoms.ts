// A payment that fails also leaves an unacknowledged event or a failed job behind. Those are only
// symptoms, and the overview counts and lists the payment alone.
import { type Content, eachAtOnce } from "@unibee-kit/core/internal";
import { count } from "../format.ts";
import type { Kit } from "../kit.ts";
import type { MoneyKind } from "../money/target.ts";
import { type Listing, PAGE_SIZE, pageOf } from "./listing.ts";

export interface Cause {
  kind: MoneyKind;
  id: string;
}

/** Whether the overview has that payment or refund as a problem, or as stranded. */
export type IsListed = (cause: Cause) => Promise<boolean>;

export interface Entry {
  cause: Cause | undefined;
  render(): Content | Promise<Content>;
}

export function createIsListed({ gateways }: Kit, strandedIds: Promise<Set<string>>): IsListed {
  return async ({ kind, id }) => {
    for (const { operator } of gateways) {
      if ((await operator[kind].openProblems(id)).length > 0) return true;
    }
    return (await strandedIds).has(id);
  };
}

/** `entries` are the first of a list that has `total` in all. */
export async function withoutSymptoms(
  { entries, total }: { entries: Entry[]; total: number },
  page: number,
  isListed: IsListed,
): Promise<Listing> {
  const symptoms = new Set<Entry>();
  await eachAtOnce(entries, async (entry) => {
    if (entry.cause && (await isListed(entry.cause))) symptoms.add(entry);
  });
  const others = entries.filter((entry) => !symptoms.has(entry));
  const left = total - symptoms.size;
  return {
    count: left,
    items: await Promise.all(pageOf(others, page).map((entry) => entry.render())),
    hasMore: left > (page + 1) * PAGE_SIZE,
    note:
      symptoms.size > 0
        ? `This leaves out ${count(symptoms.size)} whose payment or refund is listed above.`
        : undefined,
  };
}
