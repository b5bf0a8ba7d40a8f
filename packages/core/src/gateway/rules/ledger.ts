// Where a payment or refund stands, from its handler's call and its transactions at the provider.
//
//   untouched ── call ──► running ── returns ──► redirect ─► pending ─► failed ─► paid
//                          ▲  │                  A transaction only moves to the right.
//                 same key │  │ throws                          ▲
//                          │  ▼                                 │ a report, a lookup or a person
//                        unfinished ── no repeat is safe ──► unknown
//
// The whole is paid if any transaction is. Otherwise a call that is running or in doubt decides,
// then any pending debit, and then the latest link or failure.
import {
  inStatus,
  NONE,
  type Report,
  type Status,
  type Transactions,
  withReport,
} from "./transactions.ts";

export type State =
  /** The store has no record of it. */
  | "untouched"
  | "running"
  /** The handler threw or crashed, and may be called again. */
  | "unfinished"
  /** The handler is not called again, and nobody has said what it did. */
  | "unknown"
  | Status;

/** What the claim on the handler's call shows. */
export type Call<R> =
  | { state: "untouched" | "running" | "unfinished" | "unknown" }
  /** It returned something that is no result. */
  | { state: "invalid"; reason: string }
  | { state: "returned"; report: Report<R> };

export interface Ledger<R> {
  state: State;
  call: Call<R>;
  transactions: Transactions<R>;
  /** The report that decides the state: a success, else a debit, else the latest link or failure. */
  current: Report<R> | undefined;
  /** The call may have moved money that no transaction accounts for. */
  isCallInDoubt: boolean;
}

/** Money has moved, or still may without the customer doing anything. */
const HOLDING: readonly State[] = ["running", "unfinished", "unknown", "pending", "paid"];

export const holdsPeriod = (state: State): boolean => HOLDING.includes(state);

function isInDoubt<R>(call: Call<R>, transactions: Transactions<R>): boolean {
  // An app mends a flawed result by reporting the right one, which may well be a link.
  if (call.state === "invalid")
    return !transactions.isCallAnswered && transactions.all.length === 0;
  return (call.state === "unfinished" || call.state === "unknown") && !transactions.isCallAnswered;
}

function stateOf<R>(call: Call<R>, current: Report<R> | undefined, isCallInDoubt: boolean): State {
  if (current?.status === "paid") return "paid";
  if (call.state === "running") return "running";
  if (isCallInDoubt) return call.state === "unfinished" ? "unfinished" : "unknown";
  return current?.status ?? "untouched";
}

/** `reports` are in the order of their arrival. What the handler returned comes before them all. */
export function ledgerOf<R>(call: Call<R>, reports: readonly Report<R>[]): Ledger<R> {
  const all = call.state === "returned" ? [call.report, ...reports] : reports;
  const transactions = all.reduce<Transactions<R>>(withReport, NONE);
  const [open] = [...inStatus(transactions, "paid"), ...inStatus(transactions, "pending")];
  const current = open?.report ?? transactions.last;
  const isCallInDoubt = isInDoubt(call, transactions);
  return {
    state: stateOf(call, current, isCallInDoubt),
    call,
    transactions,
    current,
    isCallInDoubt,
  };
}

export const isSameReport = <R>(a: Report<R> | undefined, b: Report<R>): boolean =>
  a?.status === b.status && a.id === b.id && a.link === b.link;

/** UniBee hears of a failure only when nothing can still pay, and of no link beside another debit. */
export function maySend<R>({ state, transactions }: Ledger<R>, report: Report<R>): boolean {
  if (report.status === "paid") return true;
  if (state === "paid" || !isSameReport(transactions.last, report)) return false;
  if (report.status === "failed") return state === "failed";
  return inStatus(transactions, "pending").every(({ id }) => id === report.id);
}

/** The ids to ask the provider about. `undefined` stands for whatever is under the idempotency key. */
export function openIdsOf<R>({ transactions, isCallInDoubt }: Ledger<R>): (string | undefined)[] {
  const open = inStatus(transactions, "redirect", "pending").map(({ id }) => id);
  return [...new Set(isCallInDoubt ? [...open, undefined] : open)];
}
