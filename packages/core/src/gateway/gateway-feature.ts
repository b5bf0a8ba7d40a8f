// How a gateway attaches to the receiver.
import { type AnyWebhookEvent, paymentDetailOf, refundOf } from "../events/event.ts";
import type { InvoiceDetail, PaymentDetail } from "../events/models/index.ts";
import { inProgress } from "../idempotency/claims.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { type Feature, featuresOf, type Receiver } from "../webhooks/feature.ts";
import type { RefundClassifier } from "../webhooks/missing-gateway.ts";
import type { SettleRequest } from "./gather.ts";
import type { OperatorTools } from "./operate/operator-tools.ts";
import { scanPaid } from "./payments/paid-scan.ts";
import { linksAmong } from "./payments/period-guard.ts";
import type { PaidFinding, PeriodReview } from "./payments/period-review.ts";
import { paymentRecordOf } from "./payments/read-payment.ts";
import type { FirstRun } from "./records/first-run.ts";
import { type Records, withStates } from "./records/open-records.ts";
import { firstPaidAs } from "./refresh.ts";
import { createExternalCheck } from "./refunds/external-refunds.ts";
import type { Entry } from "./rules/period.ts";
import type { Services } from "./services.ts";
import type { ExternalGateway, GatewayOptions } from "./types.ts";

/** What the dashboard, subscriptions and the receiver's other gateways use of a gateway. */
interface Shared {
  gateway: ExternalGateway;
  operator: { payment: OperatorTools; refund: OperatorTools };
  records: Records;
  payments: Services;
  refunds: Services;
}

export interface GatewayFeature
  extends Omit<Feature, keyof RefundClassifier>,
    RefundClassifier,
    Shared {
  readonly kind: "gateway";
  gatewayId: number;
  /** The payments of an invoice that have, or may have, been charged. */
  paymentsOf(invoiceId: string): Promise<Entry[]>;
  /** The payment that a transaction of the provider's has paid. */
  paidBy(
    externalTransactionId: string,
  ): Promise<{ paymentId: string; invoiceId?: string | undefined } | undefined>;
}

/** Enough to list and collect some ten thousand at the default pace. */
const MONEY_MS = 10 * MINUTE_MS;

export const gatewaysOf = (receiver: Receiver): GatewayFeature[] =>
  featuresOf<GatewayFeature>(receiver, "gateway");

export function gatewayFeature(
  { gatewayId, client, queue, refund }: GatewayOptions,
  shared: Shared,
  review: PeriodReview,
  firstRun: FirstRun,
): GatewayFeature {
  const { payments, refunds, records } = shared;
  let dueCount: number | undefined;
  const isExternal = createExternalCheck(client);

  async function onCreated({ flow, settle }: Services, id: string, request: SettleRequest) {
    const { outcome } = await settle(id, request);
    if (outcome === "in_progress") throw inProgress(`The ${flow.kind} ${id}`);
  }

  async function raiseAll(findings: PaidFinding[]): Promise<void> {
    for (const { paymentId, ...finding } of findings)
      await payments.problems.raise(paymentId, finding);
  }

  /** The reconciler repeats a problem that `onProblem` has not taken, so the scan need not stop. */
  async function reviewPaid(detail: PaymentDetail): Promise<void> {
    for (const { paymentId, ...finding } of await review.ofSuccess(detail))
      await payments.problems.raiseAndContinue(paymentId, finding);
  }

  async function paymentsOf(invoiceId: string): Promise<Entry[]> {
    const period = await records.periods.read(invoiceId);
    return period.payments.filter((entry) => entry.invoiceId === invoiceId);
  }

  async function paidBy(externalId: string) {
    const ids = await payments.externalIds.find(externalId);
    const paymentId = await firstPaidAs(payments.ledgers, ids, externalId);
    if (paymentId === undefined) return undefined;
    return { paymentId, invoiceId: (await payments.history.read(paymentId)).ids?.invoiceId };
  }

  async function onPaid(detail: PaymentDetail): Promise<void> {
    await raiseAll(await review.ofSuccess(detail));
    await payments.links.tryToCloseBeside(paymentRecordOf(detail));
  }

  async function onCancelled(invoice: InvoiceDetail): Promise<void> {
    await raiseAll(await review.ofCancellation(invoice));
    await payments.links.tryToClose(async () =>
      linksAmong(await withStates(records.payments, await paymentsOf(invoice.invoiceId))),
    );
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
    ...shared,
    paymentsOf,
    paidBy,
    // `refund.created` is asked for even with no `refund` handler, so that a refund which nobody pays
    // out is logged. The last two show an invoice that was paid by other means, or cancelled, in the
    // middle of a charge.
    events: ["payment.created", "refund.created", "payment.success", "invoice.cancelled"],
    takes: (event) => gatewayOf(event) === gatewayId,

    async handle(event, { isAutomatic, unibeeNow }) {
      const request: SettleRequest = { by: isAutomatic ? "kit" : "event", unibeeNow };
      switch (event.type) {
        case "payment.created":
          return onCreated(payments, paymentDetailOf(event).payment.paymentId, request);
        case "refund.created":
          return onCreated(refunds, refundOf(event).refundId, request);
        case "payment.success":
          return onPaid(paymentDetailOf(event));
        default:
          return onCancelled(event.data as unknown as InvoiceDetail);
      }
    },
    isExternalRefund: (event) => isExternal(refundOf(event)),

    async reconcile(pass) {
      dueCount = undefined;
      await pass.within("payments", MONEY_MS, async (part) => {
        dueCount = await payments.reconcile(part);
      });
      await pass.within("refunds", MONEY_MS, refunds.reconcile);
    },
    async afterLog(pass) {
      const scan = {
        gatewayId,
        client,
        notes: records.notes,
        firstRunAt: firstRun.at,
        review: reviewPaid,
      };
      await pass.step("paid payments", () => scanPaid(scan, pass, dueCount));
    },
    close: records.claims.flush,
  };
}
