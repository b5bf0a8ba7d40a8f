// `gateway.refresh`, which sits behind routes that anyone can call. It believes only the provider's
// own answer, and asks only about ids that the store knows.
import { configError } from "../input/validation.ts";
import type { Flow, Result } from "./flow.ts";
import type { LookUp } from "./look-up.ts";
import type { ExternalId } from "./provider.ts";
import type { ExternalIds } from "./records/external-ids.ts";
import type { History } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Reporter } from "./report.ts";
import { type Ledger, openIdsOf } from "./rules/ledger.ts";
import type { RefreshReceipt } from "./types.ts";

export interface Refresher {
  byExternalId(externalId: string): Promise<RefreshReceipt>;
  /** By UniBee's id of the payment or refund. */
  byId(id: string): Promise<RefreshReceipt>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  outstanding: Outstanding;
  externalIds: ExternalIds;
  lookUp: LookUp;
  reporter: Reporter;
}

const UNKNOWN: RefreshReceipt = Object.freeze({ outcome: "unknown" });
const MAX_ID_LENGTH = 500;

/** Control characters and broken Unicode are in no real id, and some stores refuse them in a key. */
const isId = (value: unknown): value is string =>
  typeof value === "string" && value.length <= MAX_ID_LENGTH && /^[^\p{Cc}\p{Cs}]+$/u.test(value);

export async function refresh(
  payments: Refresher,
  refunds: Refresher,
  which: unknown,
): Promise<RefreshReceipt> {
  const { externalTransactionId, externalRefundId, paymentId } = Object(which);
  if (isId(externalTransactionId)) return payments.byExternalId(externalTransactionId);
  if (isId(externalRefundId)) return refunds.byExternalId(externalRefundId);
  return isId(paymentId) ? payments.byId(paymentId) : UNKNOWN;
}

/** The first of these payments or refunds that the transaction has paid. */
export async function firstPaidAs(
  ledgers: Ledgers<Result>,
  ids: string[],
  externalId: string,
): Promise<string | undefined> {
  for (const id of ids) {
    const { state, current } = await ledgers.read(id);
    if (state === "paid" && current?.id === externalId) return id;
  }
  return undefined;
}

/** Those that have ended are among them, because asking about those is how a chargeback shows. */
function allIdsOf({ transactions, isCallInDoubt }: Ledger<Result>): ExternalId[] {
  const ids = new Set(transactions.all.map(({ id }) => id));
  if (isCallInDoubt) ids.add(undefined);
  return [...ids];
}

export function createRefresher(needs: Needs): Refresher {
  const { flow, ledgers, history, outstanding, externalIds, lookUp, reporter } = needs;

  function checkLookup(): void {
    if (flow.canLookUp) return;
    throw configError(
      `refresh asks the provider, so the gateway needs a ${flow.names.lookup}. Add one, or call ${flow.names.report}.`,
    );
  }

  async function lookUpAndReport(id: string, externalId?: string): Promise<RefreshReceipt> {
    const before = await ledgers.read(id);
    const wanted = externalId === undefined ? allIdsOf(before) : [externalId];
    const lookup = await lookUp(id, before, { externalIds: wanted });
    if (lookup.outcome === "failed") throw lookup.error;

    const ledger = await ledgers.read(id);
    const { state, current } = ledger;
    const ids = flow.kind === "payment" ? { paymentId: id } : { refundId: id };
    if (current?.status !== state) return { outcome: "in_progress", ...ids };
    // An earlier `refresh` may have saved this result and then failed to reach UniBee.
    if (state === before.state && (await outstanding.timeOf(id)) !== undefined)
      await reporter.reportSavedResult(id, ledger, true);
    return { outcome: current.result.status, result: current.result, ...ids };
  }

  return {
    async byExternalId(externalId) {
      checkLookup();
      const ids = await externalIds.find(externalId);
      const newest = ids.at(-1);
      if (newest === undefined) return UNKNOWN;
      const paid = ids.length > 1 ? await firstPaidAs(ledgers, ids, externalId) : undefined;
      const receipt = await lookUpAndReport(paid ?? newest, externalId);
      if (receipt.outcome !== "failed") return receipt;

      // A link that was offered again is still open under the earlier payments that had it.
      for (const earlier of ids.slice(0, -1)) {
        const openIds = openIdsOf(await ledgers.read(earlier));
        if (openIds.includes(externalId)) await lookUpAndReport(earlier, externalId);
      }
      return receipt;
    },

    async byId(id) {
      checkLookup();
      const { ids, steps } = await history.read(id);
      return ids || steps.length > 0 ? lookUpAndReport(id) : UNKNOWN;
    },
  };
}
