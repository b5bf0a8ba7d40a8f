import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { newRefundSchema } from "../client/resources/refunds.ts";
import { GatewayError, UniBeeKitError } from "../errors.ts";
import { createClaims } from "../idempotency/claims.ts";
import { trackFirstUse } from "../idempotency/first-use.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { createNotes } from "../idempotency/notes.ts";
import { createStoredSet } from "../idempotency/stored-set.ts";
import { messageOf } from "../logging/describe-error.ts";
import { checkFormat, type JobResult, type ReportJob } from "../queue/queue.ts";
import { parseInput } from "../validation.ts";
import { receiverOf } from "../webhooks/feature.ts";
import { RESEND_WINDOW_MS } from "../webhooks/settings.ts";
import { createAppReports } from "./app-reports.ts";
import { auditPayments } from "./audit.ts";
import type { Flow, Result } from "./flow.ts";
import { type GatewayFeature, gatewayFeature, gatewaysOf } from "./gateway-feature.ts";
import { createHistory, type SavedStep } from "./history.ts";
import { inspect } from "./inspect.ts";
import { createInvoiceGuard } from "./invoice-guard.ts";
import { createInvoiceReview } from "./invoice-review.ts";
import { checkOptions } from "./options.ts";
import { idsFor, type Parts } from "./parts.ts";
import { paymentFlow } from "./payment-flow.ts";
import { createProblems, pageOfProblems } from "./problems.ts";
import { bookRefund } from "./provider-refund.ts";
import { refundFlow } from "./refund-flow.ts";
import { createReporter } from "./reporter.ts";
import { createResults, type Results } from "./results.ts";
import { createSend } from "./send.ts";
import { createSettle, type Settle } from "./settle.ts";
import type { ChargeResult, ExternalGateway, GatewayOptions, RefundResult } from "./types.ts";

const dismissalSchema = z
  .object({ code: idField, paymentId: idField.optional(), refundId: idField.optional() })
  .refine(({ paymentId, refundId }) => paymentId ?? refundId, "give paymentId or refundId");

/**
 * Runs UniBee's External Gateway loop: one `charge` for each invoice, one `refund` for each
 * refund, and a signed report of each result.
 *
 * @example
 * createGateway({
 *   gatewayId: 71, client, webhooks,
 *   async charge({ amount, currency, idempotencyKey }) {
 *     const { id, status } = await provider.charge({ amount, currency, idempotencyKey });
 *     if (status === "succeeded") return { status: "paid", externalTransactionId: id };
 *     return { status: status === "declined" ? "failed" : "pending", externalTransactionId: id };
 *   },
 * });
 */
export function createGateway(options: GatewayOptions): ExternalGateway {
  const { idempotencyWindowMs } = checkOptions(options);
  const { gatewayId, client, queue } = options;
  const receiver = receiverOf(options.webhooks);
  // Forgetting an event early costs a repeated listener. Forgetting a charge could cost money.
  const retentionMs = Math.max(receiver.settings.retentionMs, RESEND_WINDOW_MS);
  const settings = { ...receiver.settings, retentionMs };
  const { log, timeoutMs } = settings;
  const store = options.store === undefined ? settings.store : guardStore(options.store);
  const claims = createClaims(store, settings);
  const notes = createNotes(store, settings);
  const firstUse = trackFirstUse(notes);

  function assemble<R extends Result, Detail>(
    flow: Flow<R, Detail>,
    results: Results<R>,
    settleOf: (gateway: GatewayFeature) => Settle<R>,
  ) {
    const parts: Parts<R, Detail> = {
      flow,
      results,
      history: createHistory(flow.kind, notes),
      problems: createProblems(flow.kind, options, { notes, log }),
      unsettled: createStoredSet(notes, `unsettled-${flow.kind}s:${gatewayId}`),
      claims,
      queue,
      firstUse,
      timeoutMs,
      idempotencyWindowMs,
      log,
    };
    // A failure is on the successor's own record, and the reconciler follows it up.
    const collectSuccessor = async (id: string): Promise<void> => {
      if (!receiver.isClosing()) await settle(id, { isAutomatic: true }).catch(() => {});
    };
    const reporter = createReporter(parts, createSend(parts, collectSuccessor));
    const settle: Settle<R> = createSettle(parts, reporter, (wanted) => {
      const found = gatewaysOf(receiver).find((other) => other.gatewayId === wanted);
      return found && settleOf(found);
    });
    const reportFromApp = createAppReports(parts, reporter);

    return {
      ...parts,
      settle,
      report: async (input: unknown) => ({ outcome: await receiver.track(reportFromApp(input)) }),
      async settleNow(input: unknown) {
        const id = parseInput(flow.names.settle, idField, input);
        if (receiver.isClosing())
          throw new UniBeeKitError("closed", "webhooks has been closed, so no money moves.");
        return receiver.track(settle(id, { verify: true }));
      },
      async runJob(job: ReportJob): Promise<JobResult> {
        try {
          checkFormat("job", job);
          await reporter.runJob(job);
          return { done: true };
        } catch (err) {
          const retry = !(err instanceof GatewayError);
          const fields = { ...(await idsFor(parts, job.id)), err };
          if (retry)
            log.throttled("warn", "report-job", "A queued report will be retried.", fields);
          return { done: false, retry, reason: messageOf(err) };
        }
      },
    };
  }

  const charges = createResults<ChargeResult>("payment", "paid", { store, claims, settings });
  const payouts = createResults<RefundResult>("refund", "refunded", { store, claims, settings });
  const invoices = { client, notes, results: charges, firstUse };
  const review = createInvoiceReview(invoices);
  const guard = createInvoiceGuard(invoices);
  const payments = assemble(
    paymentFlow(options, guard, review),
    charges,
    (other) => other.payments.settle,
  );
  const refunds = assemble(
    refundFlow(options, { store, notes, payments: charges, refunds: payouts }),
    payouts,
    (other) => other.refunds.settle,
  );

  const gateway: ExternalGateway = {
    collect: payments.settleNow,
    payOut: refunds.settleNow,
    inspect: async (id) =>
      inspect(payments, parseInput("inspect", idField, id), (detail) => detail.payment),
    inspectRefund: async (id) =>
      inspect(refunds, parseInput("inspectRefund", idField, id), (detail) => detail.refund),
    reportPayment: payments.report,
    reportRefund: refunds.report,
    async recordRefund(input) {
      const refund = parseInput("recordRefund", newRefundSchema, input);
      const refundId = await bookRefund({ client, claims, results: payouts }, refund);
      const { externalRefundId } = refund;
      return {
        refundId,
        ...(await refunds.report({ refundId, status: "refunded", externalRefundId })),
      };
    },
    problems: (page) => pageOfProblems([payments.problems, refunds.problems], page),
    async dismiss(problem) {
      const { paymentId = "", refundId } = parseInput("dismiss", dismissalSchema, problem);
      await (refundId ? refunds : payments).problems.dismiss(refundId ?? paymentId, problem.code);
    },
    audit: (auditOptions) => auditPayments(payments, auditOptions),
  };

  receiver.attach(
    gatewayFeature(
      options,
      { gateway, payments, refunds, paymentsOf: guard.entriesOf, pauseCharges: guard.pauseCharges },
      { review, notes },
    ),
  );
  queue?.consumeReports(gatewayId, {
    run: (job) => (job.kind === "payment" ? payments : refunds).runJob(job),
    async isDone({ kind, id, result, at = 0 }) {
      const { steps } = await (kind === "payment" ? payments : refunds).history.read(id);
      const isSame = (step: SavedStep): boolean =>
        step.status === result.status && Object.values(result).includes(String(step.externalId));
      return steps.some((step) => step.step === "sent" && step.at >= at && isSame(step));
    },
    onTrouble: log.error,
  });
  return gateway;
}
