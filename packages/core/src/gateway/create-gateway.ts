import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { UniBeeKitError } from "../errors.ts";
import { parseInput, wholeNumberOption } from "../input/validation.ts";
import { receiverOf } from "../webhooks/feature.ts";
import { assemble } from "./assemble.ts";
import type { Result } from "./flow.ts";
import { gatewayFeature } from "./gateway-feature.ts";
import { reportConsumer } from "./jobs.ts";
import { auditPayments } from "./operate/audit.ts";
import { dismiss } from "./operate/dismiss.ts";
import { inspect } from "./operate/inspect.ts";
import { operatorTools } from "./operate/operator-tools.ts";
import type { Parts } from "./parts.ts";
import { pageOfProblems } from "./records/problems.ts";
import { refresh } from "./refresh.ts";
import { bookRefund, readProviderRefund } from "./refunds/provider-refund.ts";
import { reportFromApp } from "./report.ts";
import { settle } from "./settle.ts";
import type { ExternalGateway, GatewayOptions, Settlement } from "./types.ts";

const dismissalSchema = z
  .object({
    code: idField,
    paymentId: idField.optional(),
    refundId: idField.optional(),
    raisedAt: z.coerce.date().optional(),
  })
  .refine(({ paymentId, refundId }) => paymentId ?? refundId, "give paymentId or refundId");

/**
 * Runs UniBee's External Gateway loop: one `charge` for each period or invoice, one `refund` for
 * each refund, and a signed report of each result.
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
  const gatewayId = wholeNumberOption("gatewayId", options?.gatewayId);
  const receiver = receiverOf(options.webhooks);
  const { client, queue } = options;
  const { payments, refunds, records, review } = assemble(options, receiver);

  async function settleNow<R extends Result>(parts: Parts, input: unknown) {
    const id = parseInput(parts.flow.names.settle, idField, input);
    if (receiver.isClosing())
      throw new UniBeeKitError("closed", "webhooks has been closed, so no money moves.");
    const settling = settle(parts, id, { by: "person", verify: true, asks: true });
    return receiver.track(settling as Promise<Settlement<R>>);
  }

  async function recordRefund(input: unknown) {
    const refund = readProviderRefund(input);
    const refundId = await bookRefund(client, records, refunds.ledgers, refund);
    const result = { refundId, status: "refunded", externalRefundId: refund.externalRefundId };
    return { refundId, outcome: await reportFromApp(refunds, result) };
  }

  const gateway: ExternalGateway = {
    collect: (id) => settleNow(payments, id),
    payOut: (id) => settleNow(refunds, id),
    inspect: async (id) => inspect(payments, parseInput("inspect", idField, id)),
    inspectRefund: async (id) => inspect(refunds, parseInput("inspectRefund", idField, id)),
    reportPayment: async (input) => ({
      outcome: await receiver.track(reportFromApp(payments, input)),
    }),
    reportRefund: async (input) => ({
      outcome: await receiver.track(reportFromApp(refunds, input)),
    }),
    refresh: (which) => receiver.track(refresh({ payments, refunds }, which)),
    recordRefund: (input) => receiver.track(recordRefund(input)),
    problems: (page) => pageOfProblems([payments.problems, refunds.problems], page),
    async dismiss(problem) {
      const {
        paymentId = "",
        refundId,
        raisedAt,
      } = parseInput("dismiss", dismissalSchema, problem);
      const which = { code: problem.code, raisedAt: raisedAt?.getTime() };
      await (refundId ? dismiss(refunds, refundId, which) : dismiss(payments, paymentId, which));
    },
    audit: (auditOptions) => auditPayments(payments, auditOptions),
  };

  const operator = {
    payment: operatorTools(payments, gateway.collect, receiver.track),
    refund: operatorTools(refunds, gateway.payOut, receiver.track),
  };
  receiver.attach(
    gatewayFeature(options, { gateway, operator, records, payments, refunds }, review),
  );
  queue?.consumeReports(gatewayId, reportConsumer({ payments, refunds }));
  return gateway;
}
