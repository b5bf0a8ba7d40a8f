// A ledger is a view of two keys: the claim on the handler's call, and the reports since. Released
// versions share these keys, and go by the current result that is saved around the reports.
import { createHash } from "node:crypto";
import type { Claims } from "../../idempotency/claims.ts";
import { decode } from "../../idempotency/encoding.ts";
import { BUSY } from "../../idempotency/lock.ts";
import { type Notes, TEN_YEARS_MS } from "../../idempotency/notes.ts";
import { idempotencyKeyOf, type Result } from "../flow.ts";
import { callKey, type MoneyKind, resultKey } from "../keys.ts";
import { type Call, isSameReport, type Ledger, ledgerOf } from "../rules/ledger.ts";
import { type Report, type Status, withReport } from "../rules/transactions.ts";

/** What a handler's call left behind when there is nothing to report. */
export type Unresolved = { status: "unknown" } | { status: "invalid"; reason: string };

/** Where a result comes from. A `lookup` here is one under the idempotency key. */
export type Source = "app" | "handler" | "lookup";

export interface Change<R> {
  before: Ledger<R>;
  after: Ledger<R>;
}

export interface Ledgers<R extends Result> {
  read(id: string): Promise<Ledger<R>>;
  /** The current result among those that were reported, leaving aside what the handler returned. */
  readReported(id: string): Promise<R | undefined>;
  toReport(id: string, result: R): Report<R>;
  /**
   * Saves a result, unless it is no news or the ledger is paid and so closed. One that is saved late
   * takes its place before the `newer` reports that have overtaken it.
   */
  add(id: string, result: R, source: Source, newer?: number): Promise<Change<R>>;
}

type Flags = Pick<Report<unknown>, "isOfCall" | "isEarly" | "awaitsLookup">;
type Logged = Result &
  Flags & { externalTransactionId?: string; externalRefundId?: string; paymentLink?: string };

type Saved = Logged & { reports?: Logged[] };

/** A payment's link can be renewed any number of times. Only a recent one is likely to be repeated. */
const MAX_LINKS = 20;

/** Changes whenever the ledger does. */
export function versionOf({ state, transactions }: Ledger<unknown>): string {
  const all = transactions.all.map(({ id, report, links }) => [id, report.status, links.length]);
  return createHash("sha256")
    .update(JSON.stringify([state, all]))
    .digest("base64url")
    .slice(0, 16);
}

function withoutOldLinks(log: Logged[]): Logged[] {
  const links = log.filter(({ status }) => status === "redirect");
  const isRenewed = (link: Logged, index: number): boolean =>
    links
      .slice(index + 1)
      .some((later) => later.externalTransactionId === link.externalTransactionId);
  const dropped = links.length > MAX_LINKS ? links.find(isRenewed) : undefined;
  return log.filter((entry) => entry !== dropped);
}

const idIn = (entry: Logged) => entry.externalTransactionId ?? entry.externalRefundId;

/** Released versions log only a status and an id, and keep the rest of the current result around that. */
function unpack(saved: Saved | undefined): Logged[] {
  if (!saved) return [];
  const { reports = [], ...current } = saved;
  const index = reports.findLastIndex(
    (entry) => entry.status === current.status && (idIn(entry) ?? idIn(current)) === idIn(current),
  );
  const log =
    index < 0 ? [...reports, current] : reports.with(index, { ...current, ...reports[index] });
  // Released versions log nothing when a failed debit is restarted under the same id.
  return current.status === "pending" && idIn(current) ? [...log, current] : log;
}

export function createLedgers<R extends Result>(
  kind: MoneyKind,
  { notes, claims, settings }: { notes: Notes; claims: Claims; settings: { retentionMs: number } },
  canLookUp: boolean,
): Ledgers<R> {
  function toReport(id: string, { isOfCall, isEarly, awaitsLookup, ...fields }: Logged): Report<R> {
    const status = (fields.status === "refunded" ? "paid" : fields.status) as Status;
    // UniBee wants an id even where the provider gave none, and then gets the idempotency key.
    const isUnnamed = status === "failed" && idIn(fields) === idempotencyKeyOf(kind, id);
    return {
      status,
      id: isUnnamed ? undefined : idIn(fields),
      link: fields.paymentLink,
      isOfCall,
      isEarly,
      awaitsLookup,
      result: fields as R,
    };
  }

  async function readCall(id: string): Promise<Call<R>> {
    const claim = await claims.read(callKey(kind, id));
    if (!claim) return { state: "untouched" };
    if (claim.state === "open") return { state: "unfinished" };
    if (claim.state !== "completed") return { state: "running" };
    const left = decode<Logged | Unresolved>(claim.value);
    if (!left || left.status === "unknown") return { state: "unknown" };
    if (left.status === "invalid") return { state: "invalid", reason: left.reason };
    return { state: "returned", report: toReport(id, { ...left, isOfCall: true }) };
  }

  const readLog = async (id: string) => unpack(await notes.read<Saved>(resultKey(kind, id)));

  const view = (id: string, call: Call<R>, log: Logged[]): Ledger<R> =>
    ledgerOf(
      call,
      log.map((entry) => toReport(id, entry)),
    );

  function appended(
    id: string,
    before: Ledger<R>,
    log: Logged[],
    result: R,
    source: Source,
    newer: number,
  ): Logged[] {
    const isEarly = ["untouched", "running"].includes(before.call.state) || undefined;
    const flags = source === "app" ? { awaitsLookup: canLookUp || undefined } : { isOfCall: true };
    const entry = { ...result, ...flags, isEarly };
    if (source !== "handler") {
      const isNews = withReport(before.transactions, toReport(id, entry)) !== before.transactions;
      return isNews
        ? withoutOldLinks(log.toSpliced(Math.max(0, log.length - newer), 0, entry))
        : log;
    }
    // The handler's result is in its claim too, but that expires, and a debit can outlast it.
    const isLogged = log.some(
      (one) => one.isOfCall && isSameReport(toReport(id, one), toReport(id, entry)),
    );
    return isLogged ? log : [{ ...entry, isEarly: undefined }, ...log];
  }

  return {
    toReport,
    async read(id) {
      const log = await readLog(id);
      return view(id, await readCall(id), log);
    },
    readReported: async (id) => view(id, { state: "running" }, await readLog(id)).current?.result,

    add(id, result, source, newer = 0) {
      const options = { retentionMs: TEN_YEARS_MS };
      return notes.withLock<Saved, Change<R>>(resultKey(kind, id), options, async (lock) => {
        const call = await readCall(id);
        const known = unpack(lock.value);
        const before = view(id, call, known);
        if (lock.isFinal) return { before, after: before };

        const reports = appended(id, before, known, result, source, newer);
        const after = view(id, call, reports);
        // A debit or a call in doubt must hold its period however long it takes. A call that was given
        // up is kept for ten years, so the result that settled it must be kept as long.
        const isKept =
          after.state === "pending" ||
          after.isCallInDoubt ||
          call.state === "unknown" ||
          call.state === "invalid";
        const isSaved = await lock.save(
          { ...(after.current?.result ?? result), reports },
          {
            retentionMs: isKept ? TEN_YEARS_MS : settings.retentionMs,
            isFinal: after.state === "paid",
          },
        );
        return isSaved ? { before, after } : BUSY;
      });
    },
  };
}
