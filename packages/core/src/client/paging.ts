import * as z from "zod";
import { UniBeeApiError } from "../errors.ts";
import type { Shape } from "./fields.ts";

export const PAGE_SIZE = 100;

export interface PageInput {
  /** The page to start at, from 0. */
  page?: number | undefined;
  /** Rows fetched with each call. Default: 100. */
  count?: number | undefined;
}

export const pageFields: Shape<PageInput> = {
  page: z.int().nonnegative().optional(),
  count: z.int().positive().optional(),
};

export interface Page<Row> {
  rows: Row[];
  total: number;
}

export type FetchPage<Row> = (page: number, count: number) => Promise<Page<Row>>;

const MAX_STALE_PAGES = 100;

/**
 * Walks a list that UniBee pages by offset, newest first. Rows added meanwhile push seen rows onto
 * the next page; rows that leave a filtered list pull unseen ones onto pages already read.
 */
export async function* paginate<Row>(
  fetchPage: FetchPage<Row>,
  idOf: (row: Row) => unknown,
  { page: firstPage = 0, count = PAGE_SIZE }: PageInput,
): AsyncGenerator<Row, void> {
  const seen = new Set<unknown>();
  const isSeen = (row: Row): boolean => seen.has(idOf(row));
  let lastTotal = 0;
  // The server may cap `count`.
  let size = 0;

  for (let page = firstPage, stalePages = 0; stalePages < MAX_STALE_PAGES; ) {
    const current = await fetchPage(page, count);
    size = Math.max(size, current.rows.length);

    // If the list has shrunk, unseen rows have moved to earlier pages, so those are read again.
    // Starting over from the first page would never end while a backlog drains.
    let { rows, total } = current;
    for (let back = 1; page - back >= firstPage && !rows.some(isSeen); back++) {
      if (lastTotal - total <= (back - 1) * size) break;
      const earlier = await fetchPage(page - back, count);
      rows = [...earlier.rows, ...rows];
      total = earlier.total;
    }

    const known = seen.size;
    for (const row of rows) {
      if (isSeen(row)) continue;
      seen.add(idOf(row));
      yield row;
    }
    stalePages = seen.size > known ? 0 : stalePages + 1;

    const isLast =
      current.rows.length < count && page * size + current.rows.length >= current.total;
    if (current.rows.length === 0 || isLast) return;
    lastTotal = current.total;
    page++;
  }

  const message = `UniBee repeated the same rows on ${MAX_STALE_PAGES} pages. Check that no proxy drops the query string.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: false });
}
