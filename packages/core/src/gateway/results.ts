import { isDeepStrictEqual } from "node:util";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { type MoneyKind, moveKey, resultKey } from "../idempotency/keys.ts";
import { newLease } from "../idempotency/lease.ts";
import { decode, encode, LOCK_MS, pauseForLock } from "../idempotency/notes.ts";
import type { Store } from "../idempotency/store.ts";
import type { Result } from "./flow.ts";
import { isAboutLink, isOutranked, openDebit, type Report, withReport } from "./transactions.ts";

/** What a handler's call left behind when there is nothing to report. */
export type Unresolved = { status: "unknown" } | { status: "invalid"; reason: string };

/** What the store knows of a payment or refund. */
export type Progress<R> =
  | { state: "untouched" }
  | { state: "running" }
  /** The handler threw or crashed. With `hasLink`, the app has reported a link since. */
  | { state: "unfinished"; hasLink: boolean }
  /** The handler is not called again, and a person has to say what happened. */
  | { state: "unresolved"; cause: Unresolved }
  /** `returned` is the handler's own result, which a later report may have overtaken. */
  | {
      state: "decided";
      result: R;
      returned: R | undefined;
      call: "running" | "in_doubt" | "clear";
      hadLink: boolean;
    };

/** The results of one kind, from the handler and from later reports. */
export interface Results<R extends Result> {
  progress(id: string): Promise<Progress<R>>;
  /** The latest result that has been saved for reporting. */
  latest(id: string): Promise<R | undefined>;
  /** Whether a failure has the id of a link that was reported. */
  isOfLink(id: string, failure: R): Promise<boolean>;
  /**
   * Saves a result unless a final one stands, and gives the one that stands afterwards. A `late`
   * result may be older than what is there, so it replaces that only if it must have come later.
   */
  save(id: string, result: R, late: boolean): Promise<R>;
}

interface Parts {
  store: Store;
  claims: Claims;
  settings: { leaseMs: number; retentionMs: number };
}

export function createResults<R extends Result>(
  kind: MoneyKind,
  finalStatus: R["status"],
  { store, claims, settings }: Parts,
): Results<R> {
  const lockMs = Math.min(settings.leaseMs, LOCK_MS);

  async function read(id: string): Promise<Saved<R>> {
    const record = await store.read(resultKey(kind, id));
    return unpack(record?.state === "completed" ? record.value : record?.note);
  }

  return {
    latest: async (id) => (await read(id)).result,
    isOfLink: async (id, failure) => isAboutLink(failure, (await read(id)).reports),

    async progress(id) {
      // `callHandler` claims and then reads the result, so one of the two sees the other.
      const { result: reported, reports: saved } = await read(id);
      const call = await claims.read(moveKey(kind, id));
      const left = call?.state === "completed" ? decode<R | Unresolved>(call.value) : undefined;
      const cause = isUnresolved(left) ? left : undefined;
      const returned = cause ? undefined : (left as R | undefined);
      const result = [reported, returned].find((one) => one?.status === finalStatus);
      const decided = {
        state: "decided",
        returned,
        call: call && !returned ? "in_doubt" : "clear",
        hadLink: saved.some(({ status }) => status === "redirect"),
      } as const;
      if (call?.state === "running")
        return result ? { ...decided, result, call: "running" } : { state: "running" };
      if (result) return { ...decided, result };

      // A link says nothing of whether an earlier call took the money.
      const reports = returned ? [returned, ...saved] : saved;
      const hasLink = reported !== undefined && isAboutLink(reported, reports);
      if (!reported || hasLink) {
        if (call?.state === "open") return { state: "unfinished", hasLink };
        if (cause && (cause.status === "unknown" || !hasLink))
          return { state: "unresolved", cause };
      }
      const debit = reported && reported.status !== "pending" && openDebit(reports);
      const standing = (debit as R | undefined) || reported || returned;
      return standing ? { ...decided, result: standing } : { state: "untouched" };
    },

    async save(id, result, late) {
      const key = resultKey(kind, id);
      const giveUpAt = Date.now() + 2 * LOCK_MS;
      for (let tries = 0; Date.now() < giveUpAt; tries++) {
        const lease = newLease(lockMs, settings.retentionMs);
        const claim = await store.claim(key, lease);
        if (claim.state === "completed") return unpack<R>(claim.value).result ?? result;
        if (claim.state === "running") {
          await pauseForLock(tries);
          continue;
        }

        const { result: saved, reports } = unpack<R>(claim.note);
        const isFinal = result.status === finalStatus;
        const keepsSaved = saved && !isFinal && isOutranked(result, saved, reports, late);
        const standing = keepsSaved ? saved : result;
        const text = pack(standing, withReport(reports, result, late));
        if (await store[isFinal ? "complete" : "release"](key, lease, text)) return standing;
      }
      throw inProgress(key);
    },
  };
}

interface Saved<R> {
  result: R | undefined;
  reports: Report[];
}

const pack = (result: Result, reports: Report[]): string =>
  encode(reports.length > 1 ? { ...result, reports } : result);

function unpack<R extends Result>(text: string | undefined): Saved<R> {
  const saved = decode<Result & { reports?: Report[] }>(text);
  if (!saved) return { result: undefined, reports: [] };
  const { reports, ...result } = saved;
  return { result: result as R, reports: reports ?? withReport([], result, false) };
}

const isUnresolved = (saved: Result | undefined): saved is Unresolved =>
  saved?.status === "unknown" || saved?.status === "invalid";

/** Compares as stored, where an undefined field and a missing one are the same. */
export function sameResult(a: Result, b: Result): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}
