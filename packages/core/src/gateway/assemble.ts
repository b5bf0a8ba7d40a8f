// Puts together what a gateway has for its payments, and for its refunds.
import type { PaymentDetail, RefundDetail } from "../events/models/index.ts";
import { createClaims } from "../idempotency/claims.ts";
import { predates, trackFirstUse } from "../idempotency/first-use.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { createNotes, type Notes } from "../idempotency/notes.ts";
import { createStoredSet } from "../idempotency/stored-set.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Receiver } from "../webhooks/feature.ts";
import { RESEND_WINDOW_MS } from "../webhooks/settings.ts";
import type { Flow, Result } from "./flow.ts";
import { type GatewayFeature, gatewaysOf } from "./gateway-feature.ts";
import { checkOptions } from "./options.ts";
import type { Parts } from "./parts.ts";
import { paymentFlow } from "./payments/flow.ts";
import { createInvoiceGuard, type InvoiceGuard } from "./payments/invoice-guard.ts";
import { createInvoiceReview, type InvoiceReview } from "./payments/invoice-review.ts";
import { createHistory } from "./records/history.ts";
import { createInquiries } from "./records/inquiries.ts";
import { createLedgers, type Ledgers } from "./records/ledgers.ts";
import { createProblems } from "./records/problems.ts";
import { refundFlow } from "./refunds/flow.ts";
import { settle } from "./settle.ts";
import type { ChargeResult, GatewayOptions, RefundResult } from "./types.ts";

export interface Assembly {
  payments: Parts<ChargeResult, PaymentDetail>;
  refunds: Parts<RefundResult, RefundDetail>;
  guard: InvoiceGuard;
  review: InvoiceReview;
  notes: Notes;
}

function sharedParts(options: GatewayOptions, receiver: Receiver) {
  // Forgetting an event early costs a repeated listener. Forgetting a charge could cost money.
  const retentionMs = Math.max(receiver.settings.retentionMs, RESEND_WINDOW_MS);
  const settings = { ...receiver.settings, retentionMs };
  const store = options.store === undefined ? settings.store : guardStore(options.store);
  const notes = createNotes(store, settings);
  const firstUse = trackFirstUse(notes);
  const shared = {
    claims: createClaims(store, settings),
    queue: options.queue,
    firstUse,
    vouchesFor: async (createdAt: number) =>
      Date.now() - createdAt < retentionMs && !predates(createdAt, await firstUse()),
    olderThanMs: () =>
      receiver.features.find(({ olderThanMs }) => olderThanMs !== undefined)?.olderThanMs ??
      5 * MINUTE_MS,
    timeoutMs: settings.timeoutMs,
    log: settings.log,
  };
  return { store, notes, settings, shared };
}

export function assemble(options: GatewayOptions, receiver: Receiver): Assembly {
  const limits = checkOptions(options);
  const { gatewayId, client } = options;
  const { store, notes, settings, shared } = sharedParts(options, receiver);

  function partsFor<R extends Result, Detail>(
    flow: Flow<R, Detail>,
    ledgers: Ledgers<R>,
    sideOf: (gateway: GatewayFeature) => Parts<R, Detail>,
  ): Parts<R, Detail> {
    const parts: Parts<R, Detail> = {
      ...shared,
      ...limits,
      flow,
      ledgers,
      history: createHistory(flow.kind, notes),
      problems: createProblems(flow.kind, options, { ...shared, notes }),
      inquiries: createInquiries(flow.kind, gatewayId, notes),
      unsettled: createStoredSet(notes, `unsettled-${flow.kind}s:${gatewayId}`),
      at(wanted) {
        const found = gatewaysOf(receiver).find((other) => other.gatewayId === wanted);
        return found && sideOf(found);
      },
      others: () =>
        gatewaysOf(receiver)
          .filter((other) => other.gatewayId !== gatewayId)
          .map(sideOf),
      // A failure is on the successor's own record, and the reconciler follows it up.
      async collectSuccessor(id) {
        if (!receiver.isClosing()) await settle(parts, id, { by: "kit" }).catch(() => {});
      },
    };
    return parts;
  }

  const records = { store, claims: shared.claims, settings };
  const charges = createLedgers<ChargeResult>("payment", records, Boolean(options.lookup));
  // A refund has no links, so a reported result can only be that of its call.
  const payouts = createLedgers<RefundResult>("refund", records, false);
  const invoices = { client, notes, ledgers: charges, vouchesFor: shared.vouchesFor };
  const [guard, review] = [createInvoiceGuard(invoices), createInvoiceReview(invoices)];
  const refunding = refundFlow(options, { store, notes, payments: charges, refunds: payouts });
  return {
    payments: partsFor(paymentFlow(options, guard, review), charges, (other) => other.payments),
    refunds: partsFor(refunding, payouts, (other) => other.refunds),
    guard,
    review,
    notes,
  };
}
