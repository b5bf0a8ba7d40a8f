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

export interface LogScan {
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

/** Reads the log back to `since`, keeping ids only. */
export async function scanLog(
  { client, endpointId, signal }: LogSource,
  since: Date,
): Promise<LogScan> {
  const acknowledged = new Set<string>();
  const missed = new Map<string, MissedEvent>();
  const unreadableLogIds: number[] = [];
  let scanned = 0;

  for await (const row of client.webhookEndpoints.logs({ endpointId }, { signal })) {
    if (row.createTime < Math.floor(since.getTime() / 1000)) break;
    const newerRows = scanned++;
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
