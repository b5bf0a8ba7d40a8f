import { UniBeeApiError } from "../errors.ts";
import { type FetchPage, type PageInput, paginate } from "./paging.ts";
import type { RequestMethod } from "./resources/request.ts";
import type { CallOptions, Query, Send } from "./types.ts";

/** One of UniBee's paged lists. */
export interface List<Filter, Row> {
  path: string;
  /** The field of the answer that holds the rows. */
  field: string;
  /** POST is for lists whose filters have only been recorded in a body. */
  method?: "POST";
  /** Sent with every filter. */
  always?: Query;
  /** Its rows cannot all go during one walk, so a total of 0 halfway is UniBee's database failing. */
  neverEmpties?: true;
  idOf(row: Row): unknown;
  /** UniBee ignores some filters and matches others loosely, so every row is checked again. */
  matches(row: Row, filter: Filter): boolean;
}

/** Whether a value passes a filter that is one value, a list, or not given. */
export function passes<T>(value: T, wanted: T | readonly T[] | undefined): boolean {
  return Array.isArray(wanted) ? wanted.includes(value) : wanted === undefined || wanted === value;
}

export const passesAnyCase = (value: string | undefined, wanted: string | undefined): boolean =>
  passes(value?.toLowerCase(), wanted?.toLowerCase());

/** Fetches pages as UniBee gives them, with no row left out. */
export function pagesOf<Filter, Row>(
  send: Send,
  { path, field, method, always, neverEmpties }: List<Filter, Row>,
  filter: Filter,
  options: CallOptions | undefined,
): FetchPage<Row> {
  let hadRows = false;
  return async (page, count) => {
    const query = { ...always, ...filter, page, count };
    const how = method ? { method, body: () => query } : { method: "GET" as const, query };
    const ask = () => send<Record<string, unknown>>({ ...how, path }, options);
    // UniBee answers a database error with an empty list, so one that comes halfway is asked again.
    const isSuspect = (answer: Record<string, unknown>): boolean =>
      hadRows && !Number(answer.total) && !(answer[field] as Row[])?.length;
    let data = await ask();
    for (let retries = 0; retries < 3 && isSuspect(data); retries++) data = await ask();
    const rows = (data[field] ?? []) as Row[];
    const total = Number(data.total) || 0;
    if (neverEmpties && isSuspect(data)) {
      const message = `UniBee answered ${path} with no rows halfway through, as it does when its database fails. Try again.`;
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    hadRows ||= total > 0;
    return { rows, total };
  };
}

export async function* rowsOf<Filter extends PageInput, Row>(
  send: Send,
  list: List<Filter, Row>,
  filter: Filter,
  options: CallOptions | undefined,
): AsyncGenerator<Row, void> {
  for await (const row of paginate(pagesOf(send, list, filter, options), list.idOf, filter)) {
    if (list.matches(row, filter)) yield row;
  }
}

export async function toArray<Row>(rows: AsyncIterable<Row>): Promise<Row[]> {
  const all: Row[] = [];
  for await (const row of rows) all.push(row);
  return all;
}

/** Lets the kit fetch single pages through a client that the user made. */
export function sendThrough(request: RequestMethod): Send {
  return ({ method, path, query, body }, options) =>
    request(
      { method, path, query, body: body?.() as Query | undefined, idempotent: true },
      options,
    );
}
