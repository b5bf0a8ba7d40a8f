import type { Problem } from "@unibee-kit/core";
import type { Kit } from "../kit.ts";
import { problemCard } from "../money/problem-card.ts";
import { MONEY_KINDS } from "../money/target.ts";
import { type Listing, NOTHING, PAGE_SIZE, sum, type WantedPage } from "./listing.ts";

/** Reads the problems of all gateways as one list. `total` counts payments and refunds. */
export async function readProblems(
  { gateways }: Kit,
  from: number,
  to: number,
): Promise<{ problems: Problem[]; total: number }> {
  const problems: Problem[] = [];
  let total = 0;
  for (const { gateway } of gateways) {
    const offset = Math.max(0, from - total);
    const page = await gateway.problems({ offset, limit: Math.max(0, to - total - offset) });
    problems.push(...page.problems);
    total += page.total;
  }
  return { problems, total };
}

export async function listProblems(kit: Kit, page: WantedPage): Promise<Listing> {
  if (page === "counts only") {
    const counts = kit.gateways.flatMap(({ operator }) =>
      MONEY_KINDS.map((kind) => operator[kind].countProblems()),
    );
    return { ...NOTHING, count: sum(await Promise.all(counts)) };
  }
  const end = (page + 1) * PAGE_SIZE;
  const { problems, total } = await readProblems(kit, page * PAGE_SIZE, end);
  const items = await Promise.all(problems.map((problem) => problemCard(kit, problem)));
  return { count: total, items, hasMore: total > end };
}
