import type { Client } from "../client/create-client.ts";
import type { Payment } from "../events/models/index.ts";
import { PaymentStatus } from "../events/statuses.ts";
import { moveKey, resultKey } from "../idempotency/keys.ts";
import type { Once } from "../idempotency/once.ts";
import { wholeNumberOption } from "../validation.ts";

export interface AuditOptions {
  /** Default: 30 minutes, which is just after UniBee's last retry. */
  olderThanMs?: number;
  signal?: AbortSignal;
}

export interface AuditReport {
  /** How many of the gateway's payments have been pending for that long. */
  overdue: number;
  /** Those that the kit has no record of: nobody has charged them. */
  unseen: Payment[];
  /** Those whose `charge` threw or crashed, with no result since: money may have moved. */
  unfinished: Payment[];
}

export async function auditPayments(
  { gatewayId, client, once }: { gatewayId: number; client: Client; once: Once },
  { olderThanMs = 30 * 60_000, signal }: AuditOptions = {},
): Promise<AuditReport> {
  const createdBy = Date.now() - wholeNumberOption("olderThanMs", olderThanMs, { min: 0 });
  const report: AuditReport = { overdue: 0, unseen: [], unfinished: [] };
  const filter = { gatewayId, status: PaymentStatus.Pending };

  for await (const { payment } of client.payments.list(filter, { signal })) {
    // Checked again, since a server that does not know a filter ignores it.
    if (payment?.gatewayId !== gatewayId || payment.status !== PaymentStatus.Pending) continue;
    if ((payment.createTime ?? 0) * 1000 > createdBy) continue;
    report.overdue++;
    if (await once.read(resultKey("payment", payment.paymentId))) continue;
    const charge = await once.read(moveKey("payment", payment.paymentId));
    if (!charge) report.unseen.push(payment);
    else if (charge.state === "open") report.unfinished.push(payment);
  }
  return report;
}
