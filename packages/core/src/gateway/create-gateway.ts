import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { originsOf } from "../client/origin.ts";
import { UniBeeKitError } from "../errors.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { parseInput, wholeNumberOption } from "../input/validation.ts";
import { type Receiver, receiverOf } from "../webhooks/feature.ts";
import type { Gateways, Result } from "./flow.ts";
import { gatewayFeature, gatewaysOf } from "./gateway-feature.ts";
import { reportConsumer } from "./jobs.ts";
import { auditPayments } from "./operate/audit.ts";
import { operatorTools } from "./operate/operator-tools.ts";
import { checkOptions } from "./options.ts";
import { paymentFlow } from "./payments/flow.ts";
import { createPeriodGuard } from "./payments/period-guard.ts";
import { createPeriodReview } from "./payments/period-review.ts";
import { trackFirstRun } from "./records/first-run.ts";
import { createLedgers } from "./records/ledgers.ts";
import { openRecords } from "./records/open-records.ts";
import { pageOfProblems } from "./records/problems.ts";
import { refresh } from "./refresh.ts";
import { createFindOtherCharge } from "./refunds/charged-money.ts";
import { refundFlow } from "./refunds/flow.ts";
import { bookRefund, readProviderRefund } from "./refunds/provider-refund.ts";
import { createServices, type GatewaySetup, type Services } from "./services.ts";
import type { ExternalGateway, GatewayOptions, RefundResult, Settlement } from "./types.ts";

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
  wholeNumberOption("gatewayId", options?.gatewayId);
  const receiver = receiverOf(options.webhooks);
  const { gatewayId, client, queue } = options;
  const { payments, refunds, records, firstRun, review, findOtherCharge } = assemble(
    options,
    receiver,
  );
  const { track } = receiver;

  async function settleNow<R extends Result>({ flow, settle }: Services, input: unknown) {
    const id = parseInput(flow.names.settle, idField, input);
    if (receiver.isClosing())
      throw new UniBeeKitError("closed", "webhooks has been closed, so no money moves.");
    const settling = settle(id, { by: "person", confirm: true, wantsLookup: true });
    return track(settling as Promise<Settlement<R>>);
  }

  async function recordRefund(input: unknown) {
    const refund = readProviderRefund(input);
    const refundId = await bookRefund(client, records, refunds.ledgers, findOtherCharge, refund);
    const result = { refundId, status: "refunded", externalRefundId: refund.externalRefundId };
    return { refundId, outcome: await refunds.incoming.acceptFromApp(result) };
  }

  async function dismiss(problem: Parameters<ExternalGateway["dismiss"]>[0]): Promise<void> {
    const { paymentId = "", refundId, raisedAt } = parseInput("dismiss", dismissalSchema, problem);
    if (refundId) await refunds.dismiss(refundId, problem.code, raisedAt?.getTime());
    else await payments.dismiss(paymentId, problem.code, raisedAt?.getTime());
  }

  const gateway: ExternalGateway = {
    collect: (id) => settleNow(payments, id),
    payOut: (id) => settleNow(refunds, id),
    inspect: async (id) => payments.inspector.inspect(parseInput("inspect", idField, id)),
    inspectRefund: async (id) =>
      refunds.inspector.inspect(parseInput("inspectRefund", idField, id)),
    reportPayment: async (input) => ({
      outcome: await track(payments.incoming.acceptFromApp(input)),
    }),
    reportRefund: async (input) => ({
      outcome: await track(refunds.incoming.acceptFromApp(input)),
    }),
    refresh: (which) => track(refresh(payments.refresher, refunds.refresher, which)),
    recordRefund: (input) => track(recordRefund(input)),
    problems: (page) => pageOfProblems([payments.problems, refunds.problems], page),
    dismiss,
    audit: (auditOptions) =>
      auditPayments(payments.flow, payments.inspector, payments.outstanding, auditOptions),
  };

  const operator = {
    payment: operatorTools("payment", payments, gateway.collect, track),
    refund: operatorTools("refund", refunds, gateway.payOut, track),
  };
  const shared = { gateway, operator, records, payments, refunds };
  receiver.attach(gatewayFeature(options, shared, review, firstRun));
  queue?.consumeReports(gatewayId, reportConsumer(payments, refunds, records.settings.log));
  return gateway;
}

function assemble(options: GatewayOptions, receiver: Receiver) {
  const limits = checkOptions(options);
  const { gatewayId, client, queue, onProblem } = options;
  const store = options.store === undefined ? receiver.settings.store : guardStore(options.store);
  const records = openRecords(store, receiver.settings, options.lookup !== undefined);
  const firstRun = trackFirstRun(records.notes, {
    gatewayId,
    address: originsOf(client, records.settings).own.address,
    retentionMs: records.settings.retentionMs,
  });
  const isClosing = () => receiver.isClosing();
  const setup: GatewaySetup = { records, firstRun, limits, queue, onProblem, isClosing };

  function gatewaysFor(kind: "payments" | "refunds"): Gateways<Services> {
    const all = () => gatewaysOf(receiver).map((gateway) => gateway[kind]);
    return {
      withId: (wanted) => all().find(({ flow }) => flow.gatewayId === wanted),
      others: () => all().filter(({ flow }) => flow.gatewayId !== gatewayId),
    };
  }

  const review = createPeriodReview(records);
  const guard = createPeriodGuard(client, records, firstRun);
  const charging = paymentFlow(options, records, guard, review);
  const payments = createServices(charging, records.payments, gatewaysFor("payments"), setup);

  // A refund has no links, so a result that the app reports can only be that of its call.
  const refundLedgers = createLedgers<RefundResult>("refund", records, false);
  const findOtherCharge = createFindOtherCharge(client, payments.externalIds);
  const refunding = refundFlow(options, records, refundLedgers, findOtherCharge);
  const refunds = createServices(refunding, refundLedgers, gatewaysFor("refunds"), setup);

  return { payments, refunds, records, firstRun, review, findOtherCharge };
}
