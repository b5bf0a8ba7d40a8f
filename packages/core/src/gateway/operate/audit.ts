import type { Payment, PaymentDetail } from "../../events/models/index.ts";
import { wholeNumberOption } from "../../input/validation.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import type { Live, Result } from "../flow.ts";
import type { Parts } from "../parts.ts";
import { entriesOf } from "../records/entries.ts";
import type { AuditOptions, AuditReport } from "../types.ts";
import { assess } from "./inspect.ts";

const paymentOf = ({ detail }: Live): Payment => (detail as PaymentDetail).payment;

export async function auditPayments(
  parts: Parts,
  { olderThanMs = 30 * MINUTE_MS, signal }: AuditOptions = {},
): Promise<AuditReport> {
  const createdBy = Date.now() - wholeNumberOption("olderThanMs", olderThanMs, { min: 0 });
  const report: AuditReport = {
    overdue: 0,
    unseen: [],
    queued: [],
    unfinished: [],
    unreported: [],
  };
  const pending = new Set<string>();

  function addUnreported(paymentId: string, result: Result | undefined): void {
    if (result?.status !== "paid" && result?.status !== "failed") return;
    report.unreported.push({ paymentId, ...result } as AuditReport["unreported"][number]);
  }

  for await (const live of parts.flow.pending(signal)) {
    pending.add(live.id);
    if (live.createdAt > createdBy) continue;
    report.overdue++;
    const payment = paymentOf(live);
    const { state, result } = await assess(parts, live.id, live);
    if (state === "uncollected") report.unseen.push(payment);
    else if (state === "queued") report.queued.push(payment);
    else if (state === "unfinished" || state === "unknown") report.unfinished.push(payment);
    else if (state === "unreported") addUnreported(live.id, result);
  }

  // A payment that UniBee has cancelled is not pending, but its money may have moved.
  for (const [id] of await entriesOf(parts.outstanding, createdBy)) {
    if (pending.has(id)) continue;
    const { state, result } = await assess(parts, id, undefined);
    if (state === "unreported") addUnreported(id, result);
    else if (state === "unfinished" || state === "unknown")
      report.unfinished.push(paymentOf(await parts.flow.read(id)));
  }
  return report;
}
