import type { Payment, PaymentDetail } from "../../events/models/index.ts";
import { wholeNumberOption } from "../../input/validation.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import type { Flow, Result, UniBeeRecord } from "../flow.ts";
import { entriesOf } from "../records/entries.ts";
import type { Outstanding } from "../records/outstanding.ts";
import type { AuditOptions, AuditReport } from "../types.ts";
import type { Inspector } from "./inspect.ts";

const paymentOf = ({ detail }: UniBeeRecord): Payment => (detail as PaymentDetail).payment;

export async function auditPayments(
  flow: Flow,
  inspector: Inspector,
  outstanding: Outstanding,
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

  for await (const atUniBee of flow.pending(signal)) {
    pending.add(atUniBee.id);
    if (atUniBee.createdAt > createdBy) continue;
    report.overdue++;
    const payment = paymentOf(atUniBee);
    const { state, result } = await inspector.assess(atUniBee.id, atUniBee);
    if (state === "uncollected") report.unseen.push(payment);
    else if (state === "queued") report.queued.push(payment);
    else if (state === "unfinished" || state === "unknown") report.unfinished.push(payment);
    else if (state === "unreported") addUnreported(atUniBee.id, result);
  }

  // A payment that UniBee has cancelled is not pending, but its money may have moved.
  for (const [id] of await entriesOf(outstanding, createdBy)) {
    if (pending.has(id)) continue;
    const { state, result } = await inspector.assess(id, undefined);
    if (state === "unreported") addUnreported(id, result);
    else if (state === "unfinished" || state === "unknown")
      report.unfinished.push(paymentOf(await flow.read(id)));
  }
  return report;
}
