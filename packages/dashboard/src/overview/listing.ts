import type { Content } from "@unibee-kit/core/internal";

export const PAGE_SIZE = 25;

/** How far into a list of the store the dashboard looks, where it has to filter the list. */
export const MAX_SCANNED = 1000;

/** Which page of a list is wanted, from 0. The monitor wants none, and that costs far fewer reads. */
export type WantedPage = number | "counts only";

/** One page of one of the overview's lists. */
export interface Listing {
  /** How many need a person, on all pages as far as is known. */
  count: number;
  items: Content[];
  hasMore: boolean;
  /** A remark under the list's heading. */
  note?: string | undefined;
  /** Why a part of the list could not be read. */
  errors?: string[];
  /** What was left unchecked although nothing failed. */
  unchecked?: string | undefined;
}

export const NOTHING: Listing = { count: 0, items: [], hasMore: false };

export const pageOf = <Item>(items: Item[], page: number, size: number = PAGE_SIZE): Item[] =>
  items.slice(page * size, (page + 1) * size);

export const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0);
