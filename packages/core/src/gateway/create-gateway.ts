import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { newRefundSchema } from "../client/resources/refunds.ts";
import { GatewayError } from "../errors.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { createOnce } from "../idempotency/once.ts";
import { messageOf } from "../logging/redact.ts";
import { checkFormat, checkQueue, type JobResult, type ReportJob } from "../queue/queue.ts";
import { configError, parseInput, wholeNumberOption } from "../validation.ts";
import { internalsOf } from "../webhooks/internals.ts";
import { RESEND_WINDOW_MS } from "../webhooks/settings.ts";
import { auditPayments } from "./audit.ts";
import type { Flow, Result } from "./flow.ts";
import { createMover } from "./mover.ts";
import { paymentFlow } from "./payment-flow.ts";
import { bookRefund } from "./provider-refund.ts";
import { refundFlow } from "./refund-flow.ts";
import { paymentOf, refundOf, registerGateway } from "./registry.ts";
import { createReporter } from "./reporter.ts";
import { createResultBook } from "./result-book.ts";
import type { ExternalGateway, GatewayOptions, ReportReceipt } from "./types.ts";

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
  const receiver = internalsOf(options.webhooks);
  const { inFlight } = receiver;
  // Forgetting an event early costs a repeated listener. Forgetting a charge could cost money.
  const retentionMs = Math.max(receiver.settings.retentionMs, RESEND_WINDOW_MS);
  const settings = { ...receiver.settings, retentionMs };
  const { log } = settings;
  const store = guardStore(options.store);
  const once = createOnce(store, settings);
  registerGateway(receiver, options);

  async function raise(problem: GatewayError): Promise<GatewayError> {
    const { name: _, ...fields } = problem;
    log.error(problem.message, fields);
    await options.onProblem?.(problem);
    return problem;
  }

  function assemble<R extends Result>(flow: Flow<R>) {
    const book = createResultBook(flow, store, settings);
    const parts = { flow, book, queue, raise, log };
    const reporter = createReporter(parts);
    const idName = `${flow.kind}Id`;
    const idSchema = z.object({ [idName]: idField });

    async function report(input: unknown): Promise<ReportReceipt> {
      const id = String(parseInput(flow.reportName, idSchema, input)[idName]);
      const result = parseInput(flow.reportName, flow.schema, input);
      inFlight.enter();
      return { outcome: await reporter.report(id, result, false).finally(inFlight.leave) };
    }
    return { book, reporter, report, move: createMover({ ...parts, once, reporter }) };
  }

  const payments = assemble(paymentFlow(options));
  const refunds = assemble(refundFlow(options, store, payments.book));

  receiver.subscribe(["payment.created"], {
    accepts: (event) => paymentOf(event).gatewayId === gatewayId,
    run: (event, _attempt, abort) => payments.move(paymentOf(event).paymentId, abort),
  });
  // Subscribed even with no handler, so that UniBee sends refunds and they are logged.
  receiver.subscribe(["refund.created"], {
    accepts: (event) => !!options.refund && refundOf(event).gatewayId === gatewayId,
    run: (event, _attempt, abort) => refunds.move(refundOf(event).refundId, abort),
  });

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
  if (queue) {
    queue.consumeReports(gatewayId, { run: runJob, onTrouble: log.error });
    receiver.adoptQueue(queue);
  }

  return {
    reportPayment: payments.report,
    reportRefund: refunds.report,
    async recordRefund(input) {
      const refund = parseInput("recordRefund", newRefundSchema, input);
      const refundId = await bookRefund(client, once, refund);
      const { externalRefundId } = refund;
      const receipt = await refunds.report({ refundId, status: "refunded", externalRefundId });
      return { refundId, ...receipt };
    },
    audit: (auditOptions) =>
      auditPayments({ gatewayId, client, once, book: payments.book }, auditOptions),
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
