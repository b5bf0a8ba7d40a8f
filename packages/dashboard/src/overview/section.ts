import type { Content } from "@unibee-kit/core/internal";

export const PAGE_SIZE = 25;

/** One page of one of the overview's lists. */
export interface Listing {
  /** How many need a person, on all pages as far as is known. */
  count: number;
  items: Content[];
  hasMore: boolean;
  /** Says how much was looked at, where that is not everything. */
  note?: string | undefined;
  /** Parts that could not be read. */
  errors?: unknown[];
}

export const NOTHING: Listing = { count: 0, items: [], hasMore: false };

export const pageOf = <Item>(items: Item[], page: number): Item[] =>
  items.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);

/** Pages over several sources as if they were one list. */
export async function pageAcross<Source, Item>(
  sources: Source[],
  page: number,
  read: (
    source: Source,
    offset: number,
    limit: number,
  ) => Promise<{ items: Item[]; total: number }>,
): Promise<{ items: Item[]; count: number; hasMore: boolean }> {
  const [from, to] = [page * PAGE_SIZE, (page + 1) * PAGE_SIZE];
  const all: Item[] = [];
  let count = 0;
  for (const source of sources) {
    const offset = Math.max(0, from - count);
    const { items, total } = await read(source, offset, Math.max(0, to - count - offset));
    all.push(...items);
    count += total;
  }
  return { items: all, count, hasMore: count > to };
}
