import type { Client } from "../client/create-client.ts";
import type { Payment } from "../events/models/index.ts";
import { PaymentStatus } from "../events/statuses.ts";
import type { Claims } from "../idempotency/claims.ts";
import { moveKey } from "../idempotency/keys.ts";
import { wholeNumberOption } from "../validation.ts";
import type { Results } from "./results.ts";
import { decodeResult, type Unresolved } from "./saved-result.ts";
import type { AuditOptions, AuditReport, ChargeResult } from "./types.ts";

interface AuditParts {
  gatewayId: number;
  client: Client;
  claims: Claims;
  results: Results<ChargeResult>;
}

export async function auditPayments(
  { gatewayId, client, claims, results }: AuditParts,
  { olderThanMs = 30 * 60_000, signal }: AuditOptions = {},
): Promise<AuditReport> {
  const createdBy = Date.now() - wholeNumberOption("olderThanMs", olderThanMs, { min: 0 });
  const report: AuditReport = { overdue: 0, unseen: [], unfinished: [], unreported: [] };
  const filter = { gatewayId, status: PaymentStatus.Pending };

  async function classify(payment: Payment): Promise<void> {
    const { paymentId } = payment;
    const charge = await claims.read(moveKey("payment", paymentId));
    const saved = charge?.state === "completed" ? charge.value : undefined;
    const result =
      (await results.read(paymentId)) ?? decodeResult<ChargeResult | Unresolved>(saved);

    if (!result) {
      if (!charge) report.unseen.push(payment);
      else if (charge.state === "open") report.unfinished.push(payment);
    } else if (result.status === "paid" || result.status === "failed") {
      report.unreported.push({ paymentId, ...result });
    } else if (result.status === "invalid" || result.status === "unknown") {
      report.unfinished.push(payment);
    }
  }

  for await (const { payment } of client.payments.list(filter, { signal })) {
    // Checked again, since a server that does not know a filter ignores it.
    if (payment?.gatewayId !== gatewayId || payment.status !== PaymentStatus.Pending) continue;
    if ((payment.createTime ?? 0) * 1000 > createdBy) continue;
    report.overdue++;
    await classify(payment);
  }
  return report;
}
