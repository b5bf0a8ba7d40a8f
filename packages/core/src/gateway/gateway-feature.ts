// How a gateway attaches to the receiver.
import { type AnyWebhookEvent, paymentDetailOf, refundOf } from "../events/event.ts";
import type { PaymentDetail, RefundDetail } from "../events/models/index.ts";
import { inProgress } from "../idempotency/claims.ts";
import type { Notes } from "../idempotency/notes.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { type Feature, featuresOf, type Receiver } from "../webhooks/feature.ts";
import type { Result } from "./flow.ts";
import type { Cause } from "./gather.ts";
import { reconcileMoney } from "./operate/reconcile.ts";
import { mention, type Parts, raise } from "./parts.ts";
import type { InvoiceGuard } from "./payments/invoice-guard.ts";
import type { InvoiceReview, PaidFinding } from "./payments/invoice-review.ts";
import { scanPaid } from "./payments/paid-scan.ts";
import { createExternalCheck } from "./refunds/external-refunds.ts";
import { settle } from "./settle.ts";
import type { ChargeResult, ExternalGateway, GatewayOptions, RefundResult } from "./types.ts";

interface Pieces {
  gateway: ExternalGateway;
  paymentsOf: InvoiceGuard["entriesOf"];
  pauseCharges: InvoiceGuard["pauseCharges"];
  payments: Parts<ChargeResult, PaymentDetail>;
  refunds: Parts<RefundResult, RefundDetail>;
}

export interface GatewayFeature extends Omit<Feature, "pauseCharges">, Pieces {
  kind: "gateway";
  gatewayId: number;
}

/** Enough to list and collect some ten thousand at the default pace. */
const MONEY_MS = 10 * MINUTE_MS;

export const gatewaysOf = (receiver: Receiver): GatewayFeature[] =>
  featuresOf<GatewayFeature>(receiver, "gateway");

export function gatewayFeature(
  { gatewayId, client, queue, refund }: GatewayOptions,
  pieces: Pieces,
  { review, notes }: { review: InvoiceReview; notes: Notes },
): GatewayFeature {
  const { payments, refunds } = pieces;
  let dueCount: number | undefined;
  const isExternal = createExternalCheck(client);

  async function onCreated<R extends Result, D>(side: Parts<R, D>, id: string, cause: Cause) {
    const { outcome } = await settle(side, id, cause);
    if (outcome === "in_progress") throw inProgress(`The ${side.flow.kind} ${id}`);
  }

  async function raiseAll(findings: PaidFinding[]): Promise<void> {
    for (const { paymentId, ...finding } of findings) await raise(payments, paymentId, finding);
  }

  /** The reconciler repeats a problem that `onProblem` has not taken, so the scan need not stop. */
  async function reviewPaid(detail: PaymentDetail): Promise<void> {
    for (const { paymentId, ...finding } of await review.ofSuccess(detail))
      await mention(payments, paymentId, finding);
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

    async handle(event, { isAutomatic, unibeeNow }) {
      const cause: Cause = { by: isAutomatic ? "kit" : "event", unibeeNow };
      switch (event.type) {
        case "payment.created":
          return onCreated(payments, paymentDetailOf(event).payment.paymentId, cause);
        case "refund.created":
          return onCreated(refunds, refundOf(event).refundId, cause);
        case "payment.success":
          return raiseAll(await review.ofSuccess(paymentDetailOf(event)));
        default:
          return raiseAll(await review.ofCancellation(String(event.data.invoiceId)));
      }
    },
    isExternalRefund: (event) => isExternal(refundOf(event)),

    async reconcile(pass) {
      dueCount = undefined;
      await pass.within("payments", MONEY_MS, async (part) => {
        dueCount = await reconcileMoney(payments, part);
      });
      await pass.within("refunds", MONEY_MS, (part) => reconcileMoney(refunds, part));
    },
    async afterLog(pass) {
      const scan = { gatewayId, client, notes, firstUse: payments.firstUse, review: reviewPaid };
      await pass.step("paid payments", () => scanPaid(scan, pass, dueCount));
    },
    close: payments.claims.flush,
  };
}
