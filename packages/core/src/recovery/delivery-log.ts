import type { Client } from "../client/create-client.ts";
import { pagesOf, sendThrough } from "../client/lists.ts";
import { PAGE_SIZE } from "../client/paging.ts";
import { DELIVERY_LOG } from "../client/resources/webhook-endpoints.ts";
import type { MerchantWebhookLog } from "../events/models/index.ts";

export interface LogSource {
  client: Client;
  endpointId: number;
  signal?: AbortSignal | undefined;
}

/** An event that was never acknowledged, without its body. */
export interface MissedEvent {
  eventId: string;
  type: string;
  /** The log row of its earliest attempt. */
  logId: number;
  firstAttemptAt: Date;
  /** How many rows were newer than that one. */
  newerRows: number;
}

/** A row of the log, by which to tell later ones. */
export interface LogPosition {
  logId: number;
  createTime: number;
}

export interface LogScan {
  /** The newest row, if there was one. */
  newest: LogPosition | undefined;
  /** Log rows read. */
  scanned: number;
  /** Oldest first. */
  missed: MissedEvent[];
  /** Unacknowledged rows whose body is no event, such as one that was cut off. */
  unreadableLogIds: number[];
}

/** UniBee trims spaces from the answer, and nothing else. */
export const isAcknowledgement = (response: string): boolean => /^ *success *$/.test(response);

export function eventIdOf(row: MerchantWebhookLog): string | undefined {
  try {
    const { eventId } = JSON.parse(row.body);
    return typeof eventId === "string" && eventId !== "" ? eventId : undefined;
  } catch {
    return undefined;
  }
}

/** Rows of one second have no fixed order, so one known row does not mean that all before it are. */
const KNOWN_ROWS_TO_STOP = 50;

/** Reads the log back to `since`, or to the row `afterLogId`, keeping ids only. */
export async function scanLog(
  { client, endpointId, signal }: LogSource,
  since: Date,
  afterLogId = 0,
): Promise<LogScan> {
  const acknowledged = new Set<string>();
  const missed = new Map<string, MissedEvent>();
  const unreadableLogIds: number[] = [];
  let scanned = 0;
  let knownRows = 0;
  let newest: LogPosition | undefined;

  for await (const row of client.webhookEndpoints.logs({ endpointId }, { signal })) {
    if (row.createTime < Math.floor(since.getTime() / 1000)) break;
    const newerRows = scanned++;
    knownRows = row.id <= afterLogId ? knownRows + 1 : 0;
    if (knownRows >= KNOWN_ROWS_TO_STOP) break;
    if (knownRows > 0) continue;
    if (row.id > (newest?.logId ?? 0)) newest = { logId: row.id, createTime: row.createTime };

    const eventId = eventIdOf(row);
    if (isAcknowledgement(row.response)) {
      if (eventId) acknowledged.add(eventId);
    } else if (!eventId) {
      unreadableLogIds.push(row.id);
    } else {
      const firstAttemptAt = new Date(row.createTime * 1000);
      const type = row.webhookEvent;
      missed.set(eventId, { eventId, type, logId: row.id, firstAttemptAt, newerRows });
    }
  }

  const unacknowledged = [...missed.values()].filter(({ eventId }) => !acknowledged.has(eventId));
  return {
    newest,
    scanned,
    unreadableLogIds,
    missed: unacknowledged.sort((a, b) => b.newerRows - a.newerRows),
  };
}

/**
 * Fetches bodies again, holding one page at a time. UniBee has no call for a single row, but new
 * rows only ever push a row further back, so the search starts where it was last seen.
 */
export function createBodyReader(
  source: LogSource,
): (event: MissedEvent) => Promise<string | undefined> {
  const { client, endpointId, signal } = source;
  const fetchPage = pagesOf(sendThrough(client.request), DELIVERY_LOG, { endpointId }, { signal });
  let rows: MerchantWebhookLog[] = [];
  let pageSize = PAGE_SIZE;
  let pushedBack = 0;

  async function search({ logId, newerRows, firstAttemptAt }: MissedEvent, from: number) {
    for (let page = Math.floor(from / pageSize); ; page++) {
      const data = await fetchPage(page, PAGE_SIZE);
      rows = data.rows;
      const index = rows.findIndex(({ id }) => id === logId);
      // A server may cap the page size.
      if (page === 0 && rows.length > 0 && rows.length < data.total) pageSize = rows.length;
      if (index >= 0) {
        pushedBack = Math.max(0, page * pageSize + index - newerRows);
        return rows[index];
      }
      const last = rows.at(-1);
      if (!last || last.createTime * 1000 < firstAttemptAt.getTime()) return undefined;
      if (page * pageSize > data.total) return undefined;
    }
  }

  return async (event) => {
    const row =
      rows.find(({ id }) => id === event.logId) ??
      (await search(event, event.newerRows + pushedBack)) ??
      // Rows of one second have no fixed order, so a row can also move forward.
      (await search(event, 0));
    return row?.body;
  };
}
