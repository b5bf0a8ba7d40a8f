/** A call's query and body together, as UniBee reads them. */
export type Params = Record<string, unknown>;

/**
 * Keyed by the path below `/merchant/`, after the method if it takes only one. A route gives `data`
 * or throws a refusal.
 */
export type Routes = Record<string, (params: Params) => unknown>;

export const textOf = (value: unknown): string => (typeof value === "string" ? value : "");

/** By offset, in the order given. An empty page is null. */
export function oldestPageOf<Row>(oldestFirst: Row[], { page, count }: Params): Row[] | null {
  const size = Number(count) > 0 ? Number(count) : 20;
  const start = Math.max(0, Number(page) || 0) * size;
  const rows = oldestFirst.slice(start, start + size);
  return rows.length > 0 ? rows : null;
}

/** Newest first, as most of UniBee's lists are. */
export const pageOf = <Row>(oldestFirst: Row[], params: Params): Row[] | null =>
  oldestPageOf(oldestFirst.toReversed(), params);

/** UniBee's lists go by creation unless they are told otherwise. */
export const isByChange = ({ sortField }: Params): boolean => sortField === "gmt_modify";

/** A query gives numbers as text. */
const isSame = (value: unknown, wanted: unknown): boolean =>
  typeof value === "number" ? value === Number(wanted) : String(value) === String(wanted);

/** Whether a record agrees with each of the named filters that the call gives. */
export function matches(record: object, params: Params, filters: string[]): boolean {
  return filters.every((name) => !params[name] || isSame((record as Params)[name], params[name]));
}

/** Whether a value passes a filter that is a list, one value, or not given. */
export function isAmong(value: unknown, filter: unknown): boolean {
  if (!Array.isArray(filter)) return filter === undefined || isSame(value, filter);
  return filter.length === 0 || filter.some((wanted) => isSame(value, wanted));
}
