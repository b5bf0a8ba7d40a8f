// Puts together what a gateway has for its payments, and for its refunds.
import { originsOf } from "../client/origin.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { featuresOf, type Receiver } from "../webhooks/feature.ts";
import type { Flow, Result } from "./flow.ts";
import { type GatewayFeature, gatewaysOf } from "./gateway-feature.ts";
import { outstandingList } from "./keys.ts";
import { checkOptions } from "./options.ts";
import type { Parts } from "./parts.ts";
import { paymentFlow } from "./payments/flow.ts";
import { createPeriodGuard } from "./payments/period-guard.ts";
import { createPeriodReview, type PeriodReview } from "./payments/period-review.ts";
import { createExternalIds } from "./records/external-ids.ts";
import { trackFirstRun } from "./records/first-run.ts";
import { createHistory } from "./records/history.ts";
import { createInquiries } from "./records/inquiries.ts";
import { createLedgers, type Ledgers } from "./records/ledgers.ts";
import { openRecords, type Records } from "./records/open-records.ts";
import { createProblems } from "./records/problems.ts";
import { refundFlow } from "./refunds/flow.ts";
import { settle } from "./settle.ts";
import type { GatewayOptions, RefundResult } from "./types.ts";

export interface Assembly {
  payments: Parts;
  refunds: Parts;
  records: Records;
  review: PeriodReview;
}

interface RunningReconciler {
  kind: "reconciler";
  olderThanMs: number;
}

export function assemble(options: GatewayOptions, receiver: Receiver): Assembly {
  const limits = checkOptions(options);
  const { gatewayId, client, queue } = options;
  const store = options.store === undefined ? receiver.settings.store : guardStore(options.store);
  const records = openRecords(store, receiver.settings, options.lookup !== undefined);
  const { notes, claims, settings } = records;
  const { retentionMs, timeoutMs, log } = settings;
  const { address } = originsOf(client, settings).own;
  const firstRun = trackFirstRun(notes, { gatewayId, address, retentionMs });

  function notFoundAfterMs(): number {
    const reconciler = featuresOf<RunningReconciler>(receiver, "reconciler")[0];
    return options.notFoundAfterMs ?? reconciler?.olderThanMs ?? 5 * MINUTE_MS;
  }

  function partsFor(flow: Flow, ledgers: Ledgers<Result>): Parts {
    const sideOf = (gateway: GatewayFeature): Parts => gateway[`${flow.kind}s`];
    const parts: Parts = {
      claims,
      queue,
      firstRun,
      notFoundAfterMs,
      timeoutMs,
      log,
      ...limits,
      flow,
      ledgers,
      history: createHistory(flow.kind, notes),
      problems: createProblems(flow.kind, options, { notes, log, timeoutMs }),
      inquiries: createInquiries(flow.kind, gatewayId, notes),
      outstanding: notes.schedule(outstandingList(flow.kind, gatewayId)),
      externalIds: createExternalIds(flow.kind, gatewayId, notes),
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

  // A refund has no links, so a reported result can only be that of its call.
  const payouts = createLedgers<RefundResult>("refund", records, false);
  const review = createPeriodReview(records);
  const guard = createPeriodGuard(client, records, firstRun);
  const charging = paymentFlow(options, records, guard, review);
  const refunding = refundFlow(options, records, payouts);
  return {
    payments: partsFor(charging, records.payments),
    refunds: partsFor(refunding, payouts),
    records,
    review,
  };
}
