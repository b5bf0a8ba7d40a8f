import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { newRefundSchema } from "../client/resources/refunds.ts";
import { GatewayError } from "../errors.ts";
import { paymentDetailOf, refundOf } from "../events/event.ts";
import { createClaims } from "../idempotency/claims.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { messageOf } from "../logging/redact.ts";
import { checkFormat, checkQueue, type JobResult, type ReportJob } from "../queue/queue.ts";
import { configError, parseInput, wholeNumberOption } from "../validation.ts";
import { type Feature, featuresOf, receiverOf } from "../webhooks/feature.ts";
import { RESEND_WINDOW_MS } from "../webhooks/settings.ts";
import { auditPayments } from "./audit.ts";
import { createExternalCheck } from "./external-refunds.ts";
import type { Flow, Result } from "./flow.ts";
import { paymentFlow } from "./payment-flow.ts";
import { bookRefund } from "./provider-refund.ts";
import { refundFlow } from "./refund-flow.ts";
import { createReporter } from "./reporter.ts";
import { createResults } from "./results.ts";
import { createSettle } from "./settle.ts";
import type { ExternalGateway, GatewayOptions, ReportReceipt } from "./types.ts";

interface GatewayFeature extends Feature {
  kind: "gateway";
  gatewayId: number;
}

/**
 * Runs UniBee's External Gateway loop: one `charge` for each payment, one `refund` for each
 * refund, and a signed report of each result.
 *
 * @example
 * createGateway({
 *   gatewayId: 71, client, webhooks, store,
 *   async charge({ amount, currency, idempotencyKey }) {
 *     const order = await provider.charge({ amount, currency, idempotencyKey });
 *     return { status: "paid", externalTransactionId: order.id };
 *   },
 * });
 */
export function createGateway(options: GatewayOptions): ExternalGateway {
  checkOptions(options);
  const { gatewayId, client, queue } = options;
  const receiver = receiverOf(options.webhooks);
  const { inFlight } = receiver;
  // Forgetting an event early costs a repeated listener. Forgetting a charge could cost money.
  const retentionMs = Math.max(receiver.settings.retentionMs, RESEND_WINDOW_MS);
  const settings = { ...receiver.settings, retentionMs };
  const { log } = settings;
  const store = guardStore(options.store);
  const claims = createClaims(store, settings);
  if (
    featuresOf<GatewayFeature>(receiver, "gateway").some((other) => other.gatewayId === gatewayId)
  )
    throw configError(`These webhooks have a gateway ${gatewayId} already. Create each once.`);

  async function raise(problem: GatewayError): Promise<GatewayError> {
    const { name: _, ...fields } = problem;
    log.error(problem.message, fields);
    await options.onProblem?.(problem);
    return problem;
  }

  function assemble<R extends Result>(flow: Flow<R>) {
    const results = createResults(flow, store, settings);
    const parts = { flow, results, queue, raise, log };
    const reporter = createReporter(parts);
    const idName = `${flow.kind}Id`;
    const idSchema = z.object({ [idName]: idField });

    async function report(input: unknown): Promise<ReportReceipt> {
      const id = String(parseInput(flow.reportName, idSchema, input)[idName]);
      const result = parseInput(flow.reportName, flow.schema, input);
      inFlight.enter();
      return { outcome: await reporter.report(id, result, false).finally(inFlight.leave) };
    }
    return { results, reporter, report, settle: createSettle({ ...parts, claims, reporter }) };
  }

  const payments = assemble(paymentFlow(options));
  const refunds = assemble(refundFlow(options, store, payments.results));

  const isExternal = createExternalCheck(client);
  const feature: GatewayFeature = {
    kind: "gateway",
    gatewayId,
    queue,
    // Refunds even with no handler, so that UniBee sends them and they are logged.
    events: ["payment.created", "refund.created"],
    takes: (event) =>
      event.type === "payment.created"
        ? paymentDetailOf(event).payment.gatewayId === gatewayId
        : !!options.refund && refundOf(event).gatewayId === gatewayId,
    handle: (event, abort) =>
      event.type === "payment.created"
        ? payments.settle(paymentDetailOf(event).payment.paymentId, abort)
        : refunds.settle(refundOf(event).refundId, abort),
    isExternalRefund: (event) => isExternal(refundOf(event)),
  };
  receiver.attach(feature);

  async function runJob(job: ReportJob): Promise<JobResult> {
    try {
      checkFormat("job", job);
      await (job.kind === "payment" ? payments : refunds).reporter.runJob(job);
      return { done: true };
    } catch (err) {
      const retry = !(err instanceof GatewayError);
      if (retry) log.throttled("warn", "report-job", "A queued report will be retried.", { err });
      return { done: false, retry, reason: messageOf(err) };
    }
  }
  queue?.consumeReports(gatewayId, { run: runJob, onTrouble: log.error });

  return {
    reportPayment: payments.report,
    reportRefund: refunds.report,
    async recordRefund(input) {
      const refund = parseInput("recordRefund", newRefundSchema, input);
      const refundId = await bookRefund(client, claims, refund);
      const { externalRefundId } = refund;
      const receipt = await refunds.report({ refundId, status: "refunded", externalRefundId });
      return { refundId, ...receipt };
    },
    audit: (auditOptions) =>
      auditPayments({ gatewayId, client, claims, results: payments.results }, auditOptions),
  };
}

function checkOptions(options: GatewayOptions): void {
  const gatewayId = wholeNumberOption("gatewayId", options?.gatewayId);
  if (!options.client?.gatewayIds?.includes(gatewayId)) {
    throw configError(
      `client has no key for gateway ${gatewayId}, so charges could not be reported. Pass createClient({ apiKey, gatewayKeys: { ${gatewayId}: key } }).`,
    );
  }
  if (typeof options.charge !== "function") throw configError("charge must be a function.");
  for (const name of ["refund", "onProblem"] as const) {
    const isFunction = options[name] === undefined || typeof options[name] === "function";
    if (!isFunction) throw configError(`${name} must be a function.`);
  }
  checkQueue(options.queue);
}
