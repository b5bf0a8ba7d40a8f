// Part of stored format 1: changing a key would forget what released versions have recorded.
import { createHash } from "node:crypto";

/** The `scope` of a free allowance. Any other scope is a subscription's id. */
export const FREE = "free";

/** `user` is a subject's name. */
export interface CounterName {
  user: string;
  scope: string;
  metric: string;
}

export const joinName = ({ user, scope, metric }: CounterName): string =>
  `${scope}:${encodeURIComponent(metric)}:${user}`;

export function splitName(name: string): CounterName {
  const [scope = "", metric = "", ...user] = name.split(":");
  return { scope, metric: decodeURIComponent(metric), user: user.join(":") };
}

/** A user's count of a metric. */
export const counterKey = (name: string): string => `meter:${name}`;

function digest(text: string): string {
  return createHash("sha256").update(text, "utf16le").digest("base64url").slice(0, 20);
}

export const hashOfEventId = (eventId: string): string => `e${digest(eventId)}`;

/** UniBee ignores letter case. A free allowance counts the same thing anew in each month. */
export const hashOfUniqueId = (uniqueId: string, freeMonth = ""): string =>
  `u${digest(`${freeMonth} ${uniqueId.toLowerCase()}`)}`;

export const isUniqueHash = (hash: string): boolean => hash.startsWith("u");

/** That an event id or a unique id has been counted, on any of the user's subscriptions. */
export function countedKey(name: string, hash: string): string {
  const { user, metric } = splitName(name);
  return `counted:${hash}:${encodeURIComponent(metric)}:${user}`;
}

/** Unique ids that wait to be sent, and that their counter had no room for. */
export const idPageKey = (pageId: string): string => `meter-ids:${pageId}`;

export const METRICS_KEY = "metrics";

/** The schedule of counters that have something to send. */
export const WAITING = "usage-waiting";

/** The schedules of counters with usage that UniBee will never take or invoice. */
export const UNDELIVERED = {
  billed: "usage-undelivered-billed",
  unbilled: "usage-undelivered",
} as const;
