// `gateway.refresh`, which sits behind routes that anyone can call. It believes only the provider's
// own answer, and asks only about ids that the store knows.
import { configError } from "../input/validation.ts";
import type { Assembly } from "./assemble.ts";
import { lookUp } from "./look-up.ts";
import type { Parts } from "./parts.ts";
import { publishCurrent } from "./publish.ts";
import { questionsOf } from "./rules/ledger.ts";
import type { RefreshReceipt } from "./types.ts";

const UNKNOWN: RefreshReceipt = Object.freeze({ outcome: "unknown" });
const MAX_ID_LENGTH = 500;

const isId = (value: unknown): value is string =>
  typeof value === "string" && value.length <= MAX_ID_LENGTH && /^[^\p{Cc}\p{Cs}]+$/u.test(value);

/** The first of these payments or refunds that the transaction has paid. */
async function firstPaidAs(
  { ledgers }: Pick<Parts, "ledgers">,
  ids: string[],
  externalId: string,
): Promise<string | undefined> {
  for (const id of ids) {
    const { state, current } = await ledgers.read(id);
    if (state === "paid" && current?.id === externalId) return id;
  }
  return undefined;
}

export async function paidBy(
  payments: Assembly["payments"],
  externalId: string,
): Promise<{ paymentId: string; invoiceId: string | undefined } | undefined> {
  const ids = await payments.externalIds.find(externalId);
  const paymentId = await firstPaidAs(payments, ids, externalId);
  if (paymentId === undefined) return undefined;
  return { paymentId, invoiceId: (await payments.history.read(paymentId)).ids?.invoiceId };
}

async function askAndReport(
  parts: Parts,
  id: string,
  externalId?: string,
): Promise<RefreshReceipt> {
  const { flow, ledgers, outstanding } = parts;
  const before = await ledgers.read(id);
  // Those that have ended are asked about too, because that is how a chargeback shows.
  const all = before.transactions.all.map((transaction) => transaction.id);
  if (before.isCallInDoubt) all.push(undefined);
  const questions = externalId === undefined ? [...new Set(all)] : [externalId];
  const { asked, error } = await lookUp(parts, id, before, { questions });
  if (asked === "failed") throw error;

  const ledger = await ledgers.read(id);
  const { state, current } = ledger;
  const ids = { [`${flow.kind}Id`]: id };
  if (current?.status !== state) return { outcome: "in_progress", ...ids };
  // The provider repeats its webhook if an earlier `refresh` could not reach UniBee.
  if (state === before.state && (await outstanding.timeOf(id)) !== undefined)
    await publishCurrent(parts, id, ledger, true);
  return { outcome: current.result.status, result: current.result, ...ids } as RefreshReceipt;
}

function checkLookup({ flow }: Pick<Parts, "flow">): void {
  if (flow.canLookUp) return;
  throw configError(
    `refresh asks the provider, so the gateway needs a ${flow.names.lookup}. Add one, or call ${flow.names.report}.`,
  );
}

async function byExternalId(parts: Parts, externalId: string) {
  checkLookup(parts);
  const ids = await parts.externalIds.find(externalId);
  const newest = ids.at(-1);
  if (newest === undefined) return UNKNOWN;
  const id = ids.length > 1 ? await firstPaidAs(parts, ids, externalId) : undefined;
  const receipt = await askAndReport(parts, id ?? newest, externalId);
  if (receipt.outcome !== "failed") return receipt;

  // A link that was offered again is open under the earlier payments too, and holds their period.
  for (const earlier of ids.slice(0, -1)) {
    const open = questionsOf(await parts.ledgers.read(earlier));
    if (open.includes(externalId)) await askAndReport(parts, earlier, externalId);
  }
  return receipt;
}

async function byPaymentId(payments: Assembly["payments"], paymentId: string) {
  checkLookup(payments);
  const { ids, steps } = await payments.history.read(paymentId);
  return ids || steps.length > 0 ? askAndReport(payments, paymentId) : UNKNOWN;
}

export async function refresh(
  { payments, refunds }: Pick<Assembly, "payments" | "refunds">,
  which: unknown,
): Promise<RefreshReceipt> {
  const { externalTransactionId, externalRefundId, paymentId } = Object(which);
  if (isId(externalTransactionId)) return byExternalId(payments, externalTransactionId);
  if (isId(externalRefundId)) return byExternalId(refunds, externalRefundId);
  return isId(paymentId) ? byPaymentId(payments, paymentId) : UNKNOWN;
}
