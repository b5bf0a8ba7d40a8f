import { GatewayError, type GatewayErrorCode, type GatewayErrorDetails } from "../../errors.ts";
import { type Notes, TEN_YEARS_MS } from "../../idempotency/notes.ts";
import type { Schedule } from "../../idempotency/schedule.ts";
import { createScheduledRecords } from "../../idempotency/scheduled-records.ts";
import { wholeNumberOption } from "../../input/validation.ts";
import type { Log } from "../../logging/log.ts";
import { printable } from "../../logging/redact.ts";
import { isDueAgain, withTimeLimit } from "../../runtime/timing.ts";
import type { Finding, Result, UniBeeRecord } from "../flow.ts";
import { type MoneyKind, problemsKey } from "../keys.ts";
import type { GatewayOptions, Problem } from "../types.ts";

/** What a problem has for the dashboard, beside the error that `onProblem` gets. */
export type ProblemContext = Pick<
  Problem,
  "summary" | "newerPaymentId" | "userId" | "amount" | "currency"
>;

/** A finding, with whatever its caller knows of the payment or refund. */
export interface NewProblem extends Finding {
  atUniBee?: UniBeeRecord | undefined;
  result?: Result | undefined;
  cause?: unknown;
}

export interface DescribedProblem {
  error: GatewayError;
  context: ProblemContext;
}

interface Needs {
  notes: Notes;
  describe(id: string, problem: NewProblem): Promise<DescribedProblem>;
  onProblem: GatewayOptions["onProblem"];
  timeoutMs: number;
  log: Log;
}

interface SavedProblem {
  code: GatewayErrorCode;
  message: string;
  details: GatewayErrorDetails;
  context?: ProblemContext;
  raisedAt: number;
  /** When `onProblem` was last reminded of it. */
  remindedAt?: number;
  /** `new` until `onProblem` has returned. */
  state: "new" | "heard" | "dismissed";
}
type Saved = { problems: SavedProblem[] };

/** The problems of one kind of record at one gateway. Each is kept until cured or dismissed. */
export interface Problems {
  /** The ids that have an open problem. */
  ids: Schedule;
  /**
   * Saves a problem and calls `onProblem`, unless that has had it before. It gives the error that
   * `onProblem` got, and throws if either step has to be redone.
   */
  raise(id: string, problem: NewProblem): Promise<GatewayError>;
  /** Like `raise`, for work that must go on. A throw from `onProblem` is only logged. */
  raiseAndContinue(id: string, problem: NewProblem): Promise<void>;
  open(id: string): Promise<Problem[]>;
  /** Whether one of them was ever raised and not cured. */
  has(id: string, ...codes: GatewayErrorCode[]): Promise<boolean>;
  /** Calls `onProblem` again for those that it has not taken yet, and gives the open problems. */
  remind(id: string): Promise<Problem[]>;
  /** Closes those that end with the payment or refund being settled. */
  cure(id: string, options?: { except: readonly GatewayErrorCode[] }): Promise<void>;
  /** With `raisedAt`, one that was raised later stays open, since nobody has seen it. */
  dismiss(id: string, code: GatewayErrorCode, raisedAt?: number): Promise<void>;
}

/** The others say that money has gone astray, which settling does not undo. */
const CURABLE: readonly GatewayErrorCode[] = [
  "report_refused",
  "invalid_result",
  "outcome_unknown",
  "invalid_amount",
  "handler_missing",
  "older_than_store",
  "unknown_record",
  "result_overdue",
];
const MAX_PROBLEMS = 50;

const isOpen = ({ state }: SavedProblem): boolean => state !== "dismissed";

const isSame = (a: SavedProblem, b: SavedProblem): boolean =>
  a.code === b.code &&
  a.details.externalTransactionId === b.details.externalTransactionId &&
  a.details.externalRefundId === b.details.externalRefundId;

export function createProblems(
  kind: MoneyKind,
  gatewayId: number,
  { notes, describe, onProblem, timeoutMs, log }: Needs,
): Problems {
  const ids = notes.schedule(`${kind}-problems:${gatewayId}`);
  const records = createScheduledRecords<Saved>(notes, {
    keyOf: (id) => problemsKey(gatewayId, kind, id),
    retentionMs: TEN_YEARS_MS,
    schedules: [{ schedule: ids, timeOf: ({ problems }) => problems.find(isOpen)?.raisedAt }],
  });
  const read = async (id: string) => (await records.read(id))?.problems ?? [];

  async function change(id: string, edit: (problems: SavedProblem[]) => SavedProblem[]) {
    await records.update(id, (saved) => ({ problems: edit(saved?.problems ?? []) }));
  }

  async function save(id: string, entry: SavedProblem): Promise<SavedProblem["state"]> {
    const known = (await read(id)).find((other) => isSame(other, entry));
    if (known) return known.state;
    await change(id, (all) =>
      all.some((other) => isSame(other, entry)) ? all : [...all, entry].slice(-MAX_PROBLEMS),
    );
    return "new";
  }

  async function notify(id: string, entry: SavedProblem, problem: GatewayError): Promise<void> {
    log.error(entry.message, { code: entry.code, ...entry.details });
    await withTimeLimit("onProblem", timeoutMs, () => onProblem?.(problem));
    const markHeard = (other: SavedProblem): SavedProblem =>
      isSame(other, entry) && isOpen(other) ? { ...other, state: "heard" } : other;
    // If this fails, `onProblem` is called a second time, which is better than not at all.
    await change(id, (all) => all.map(markHeard)).catch(() => {});
  }

  async function raise(id: string, problem: NewProblem, mustReachApp: boolean) {
    const { error, context } = await describe(id, problem);
    const { name: _, code, ...details } = error;
    const entry: SavedProblem = {
      code,
      message: printable(error.message),
      details,
      context,
      raisedAt: Date.now(),
      state: "new",
    };

    let storeFailure: { error: unknown } | undefined;
    try {
      if ((await save(id, entry)) !== "new") return error;
    } catch (storeError) {
      // A store that is down is no reason to keep the problem from the app.
      storeFailure = { error: storeError };
    }
    try {
      await notify(id, entry, error);
    } catch (err) {
      if (mustReachApp || storeFailure) throw err;
      log.error("onProblem threw. The reconciler calls it again.", { ...details, err });
    }
    // The reconciler comes across a curable problem again. Any other would be lost, so the work
    // that found it has to fail and be repeated.
    if (storeFailure && !CURABLE.includes(code)) throw storeFailure.error;
    return error;
  }

  const view = (all: SavedProblem[]): Problem[] =>
    all.filter(isOpen).map(({ code, message, details, context, raisedAt }) => ({
      code,
      message,
      ...details,
      ...context,
      raisedAt: new Date(raisedAt),
    }));

  return {
    ids,
    raise: (id, problem) => raise(id, problem, true),
    async raiseAndContinue(id, problem) {
      await raise(id, problem, false);
    },
    open: async (id) => view(await read(id)),
    has: async (id, ...codes) => (await read(id)).some(({ code }) => codes.includes(code)),
    async remind(id) {
      const all = await read(id);
      for (const entry of all) {
        if (entry.state !== "new" || !isDueAgain(entry.raisedAt, entry.remindedAt ?? 0)) continue;
        const remindedAt = Date.now();
        await change(id, (now) =>
          now.map((one) => (isSame(one, entry) ? { ...one, remindedAt } : one)),
        );
        await notify(id, entry, new GatewayError(entry.code, entry.message, entry.details));
      }
      if (!all.some(isOpen)) await records.reschedule(id);
      return view(all);
    },
    async cure(id, options) {
      const stays = ({ code }: SavedProblem): boolean =>
        !CURABLE.includes(code) || options?.except.includes(code) === true;
      if (!(await read(id)).every(stays)) await change(id, (all) => all.filter(stays));
    },
    dismiss: (id, code, raisedAt = Number.POSITIVE_INFINITY) =>
      change(id, (all) =>
        all.map((one) =>
          one.code === code && one.raisedAt <= raisedAt ? { ...one, state: "dismissed" } : one,
        ),
      ),
  };
}

/** `total` counts payments and refunds, of which one can have several problems. */
export async function pageOfProblems(
  kinds: Problems[],
  { offset = 0, limit = 100 }: { offset?: number; limit?: number } = {},
): Promise<{ problems: Problem[]; total: number }> {
  const end =
    wholeNumberOption("offset", offset, { min: 0 }) + wholeNumberOption("limit", limit, { min: 0 });
  const listed: { kind: Problems; id: string; at: number }[] = [];
  let total = 0;
  for (const kind of kinds) {
    const entries = await kind.ids.page({ limit: end });
    for (const entry of entries) listed.push({ kind, ...entry });
    total += entries.length < end ? entries.length : await kind.ids.count();
  }
  listed.sort((a, b) => a.at - b.at);
  const problems: Problem[] = [];
  for (const { kind, id } of listed.slice(offset, end)) problems.push(...(await kind.open(id)));
  return { problems, total };
}
