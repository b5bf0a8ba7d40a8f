// How a gateway attaches to the receiver.
import { type AnyWebhookEvent, paymentDetailOf, refundOf } from "../events/event.ts";
import type { PaymentDetail, RefundDetail } from "../events/models/index.ts";
import { inProgress } from "../idempotency/claims.ts";
import type { Notes } from "../idempotency/notes.ts";
import { type Feature, featuresOf, type Receiver } from "../webhooks/feature.ts";
import { createExternalCheck } from "./external-refunds.ts";
import type { Result } from "./flow.ts";
import type { InvoiceGuard } from "./invoice-guard.ts";
import type { InvoiceReview, PaidFinding } from "./invoice-review.ts";
import { scanPaid } from "./paid-scan.ts";
import { type Parts, problemFor } from "./parts.ts";
import { reconcileMoney } from "./reconcile.ts";
import type { Settle } from "./settle.ts";
import type { ChargeResult, ExternalGateway, GatewayOptions, RefundResult } from "./types.ts";

/** A gateway's payments, or its refunds. */
export interface Side<R extends Result, Detail> extends Parts<R, Detail> {
  settle: Settle<R>;
}

interface Pieces {
  gateway: ExternalGateway;
  paymentsOf: InvoiceGuard["entriesOf"];
  pauseCharges: InvoiceGuard["pauseCharges"];
  payments: Side<ChargeResult, PaymentDetail>;
  refunds: Side<RefundResult, RefundDetail>;
}

export interface GatewayFeature extends Omit<Feature, "pauseCharges">, Pieces {
  kind: "gateway";
  gatewayId: number;
}

export const gatewaysOf = (receiver: Receiver): GatewayFeature[] =>
  featuresOf<GatewayFeature>(receiver, "gateway");

export function gatewayFeature(
  { gatewayId, client, queue, refund }: GatewayOptions,
  pieces: Pieces,
  { review, notes }: { review: InvoiceReview; notes: Notes },
): GatewayFeature {
  const { payments, refunds } = pieces;
  const isExternal = createExternalCheck(client);

  async function settle<R extends Result, D>(side: Side<R, D>, id: string, isAutomatic: boolean) {
    const { outcome } = await side.settle(id, { isAutomatic });
    if (outcome === "in_progress") throw inProgress(`The ${side.flow.kind} ${id}`);
  }

  async function raise(findings: PaidFinding[]): Promise<void> {
    for (const { paymentId, ...finding } of findings)
      await payments.problems.raise(paymentId, await problemFor(payments, paymentId, finding));
  }

  /** The reconciler repeats a problem that `onProblem` has not taken, so the scan need not stop. */
  async function reviewPaid(detail: PaymentDetail): Promise<void> {
    for (const { paymentId, ...finding } of await review.ofSuccess(detail))
      await payments.problems.mention(paymentId, await problemFor(payments, paymentId, finding));
  }

  function gatewayOf(event: AnyWebhookEvent): unknown {
    if (event.type === "refund.created") return refund && refundOf(event).gatewayId;
    if (event.type === "invoice.cancelled") return event.data.invoiceId && event.data.gatewayId;
    return paymentDetailOf(event).payment.gatewayId;
  }

  return {
    kind: "gateway",
    gatewayId,
    queue,
    ...pieces,
    // Refunds even with no handler, so that UniBee sends them and they are logged. The last two
    // show an invoice that was paid by other means, or cancelled, in the middle of a charge.
    events: ["payment.created", "refund.created", "payment.success", "invoice.cancelled"],
    takes: (event) => gatewayOf(event) === gatewayId,

    async handle(event, { isAutomatic }) {
      switch (event.type) {
        case "payment.created":
          return settle(payments, paymentDetailOf(event).payment.paymentId, isAutomatic);
        case "refund.created":
          return settle(refunds, refundOf(event).refundId, isAutomatic);
        case "payment.success":
          return raise(await review.ofSuccess(paymentDetailOf(event)));
        default:
          return raise(await review.ofCancellation(String(event.data.invoiceId)));
      }
    },
    isExternalRefund: (event) => isExternal(refundOf(event)),

    async reconcile(pass) {
      let dueCount: number | undefined;
      await pass.step("payments", async () => {
        dueCount = await reconcileMoney(payments, payments.settle, pass);
      });
      const scan = { gatewayId, client, notes, firstUse: payments.firstUse, review: reviewPaid };
      await pass.step("paid payments", () => scanPaid(scan, pass, dueCount));
      await pass.step("refunds", () => reconcileMoney(refunds, refunds.settle, pass));
    },
    close: payments.claims.flush,
  };
}
