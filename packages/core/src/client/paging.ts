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
  total: number | undefined;
}

const MAX_STALE_PAGES = 100;

/**
 * Walks a list that UniBee pages by offset, newest first. Rows added meanwhile push seen rows onto
 * the next page; rows that leave a filtered list pull unseen ones onto pages already read.
 */
export async function* paginate<Row>(
  fetchPage: (page: number, count: number) => Promise<Page<Row>>,
  idOf: (row: Row) => unknown,
  { page: firstPage = 0, count = PAGE_SIZE }: PageInput,
): AsyncGenerator<Row, void> {
  const seen = new Set<unknown>();
  let lastTotal = 0;

  for (let page = firstPage, stalePages = 0; stalePages < MAX_STALE_PAGES; ) {
    const { rows, total = 0 } = await fetchPage(page, count);
    const left = lastTotal - total;
    lastTotal = total;
    if (left > 0 && page > firstPage) {
      page = Math.max(firstPage, page - Math.ceil(left / count));
      continue;
    }

    const known = seen.size;
    for (const row of rows) {
      if (seen.has(idOf(row))) continue;
      seen.add(idOf(row));
      yield row;
    }
    // A short page is not enough to stop on: the server may cap `count`.
    if (rows.length === 0 || (rows.length < count && seen.size >= total)) return;
    stalePages = seen.size > known ? 0 : stalePages + 1;
    page++;
  }

  const message = `UniBee repeated the same rows on ${MAX_STALE_PAGES} pages. Check that no proxy drops the query string.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: false });
}
