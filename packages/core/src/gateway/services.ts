// Wires up what a gateway has for its payments, and once more for its refunds. Each part is given
// only what it uses, and uses only parts above it, except where a comment says otherwise.
import type { Queue } from "../queue/queue.ts";
import { type Closer, createCloser } from "./close.ts";
import { describeProblem } from "./describe-problem.ts";
import type { Flow, Gateways, Result } from "./flow.ts";
import { createGather } from "./gather.ts";
import { createIncomingResults, type IncomingResults } from "./incoming-results.ts";
import { createLinks, type Links } from "./links.ts";
import { createLookUp } from "./look-up.ts";
import { createMoveMoney } from "./move-money.ts";
import { createDismiss, type Dismiss } from "./operate/dismiss.ts";
import { createFollowUp } from "./operate/follow-up.ts";
import { createInspector, type Inspector } from "./operate/inspect.ts";
import { createReconcile, type Reconcile } from "./operate/reconcile.ts";
import type { Limits } from "./options.ts";
import { createProvider, type Provider } from "./provider.ts";
import { createExternalIds, type ExternalIds } from "./records/external-ids.ts";
import type { FirstRun } from "./records/first-run.ts";
import { createFollowUps, type FollowUps } from "./records/follow-ups.ts";
import { createHistory, type History } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Records } from "./records/open-records.ts";
import { type Outstanding, openOutstanding } from "./records/outstanding.ts";
import { createProblems, type Problems } from "./records/problems.ts";
import { createRefresher, type Refresher } from "./refresh.ts";
import { createReporter, type Reporter } from "./report.ts";
import { createSend, type Send } from "./send.ts";
import { createSettle, type Settle } from "./settle.ts";
import type { GatewayOptions } from "./types.ts";
import { createUnknownOutcomes } from "./unknown-outcomes.ts";

export interface Services {
  flow: Flow;
  gateways: Gateways<Services>;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
  externalIds: ExternalIds;
  closer: Closer;
  send: Send;
  reporter: Reporter;
  incoming: IncomingResults;
  provider: Provider;
  links: Links;
  settle: Settle;
  refresher: Refresher;
  inspector: Inspector;
  reconcile: Reconcile;
  dismiss: Dismiss;
}

/** What a gateway's payments and refunds have in common. */
export interface GatewaySetup {
  records: Records;
  firstRun: FirstRun;
  limits: Limits;
  queue: Queue | undefined;
  onProblem: GatewayOptions["onProblem"];
  isClosing(): boolean;
}

export function createServices(
  flow: Flow,
  ledgers: Ledgers<Result>,
  gateways: Gateways<Services>,
  { records, firstRun, limits, queue, onProblem, isClosing }: GatewaySetup,
): Services {
  const { kind, gatewayId } = flow;
  const { notes, claims } = records;
  const { timeoutMs, log } = records.settings;
  const { idempotencyWindowMs, notFoundAfterMs, maxPendingMs } = limits;

  // What the store keeps.
  const history = createHistory(kind, notes);
  const outstanding = openOutstanding(kind, gatewayId, notes);
  const followUps = createFollowUps(kind, gatewayId, notes);
  const externalIds = createExternalIds(kind, gatewayId, notes);
  const problems = createProblems(kind, gatewayId, {
    notes,
    describe: (id, problem) => describeProblem(flow, history, id, problem),
    onProblem,
    timeoutMs,
    log,
  });

  // Telling UniBee.
  const closer = createCloser({
    flow,
    ledgers,
    history,
    problems,
    outstanding,
    followUps,
    externalIds,
  });
  const send = createSend({
    flow,
    ledgers,
    history,
    problems,
    outstanding,
    closer,
    gateways,
    log,
    // One payment's result can start work on another, so these three lead to parts further down.
    otherPayments: {
      markPaid: (id, result) => incoming.accept(id, result, { source: "app", step: "reported" }),
      closeLinks: (paid) => links.tryToCloseBeside(paid),
      async collect(id) {
        // A failure is saved with that payment, and the reconciler follows it up.
        if (!isClosing()) await settle(id, { by: "kit" }).catch(() => {});
      },
    },
  });
  const reporter = createReporter({
    flow,
    ledgers,
    history,
    problems,
    outstanding,
    externalIds,
    claims,
    queue,
    closer,
    send,
    log,
  });
  const incoming: IncomingResults = createIncomingResults({
    flow,
    ledgers,
    history,
    problems,
    outstanding,
    claims,
    reporter,
  });

  // Asking the provider.
  const provider = createProvider({
    flow,
    ledgers,
    history,
    outstanding,
    followUps,
    firstRun,
    incoming,
    notFoundAfterMs,
    timeoutMs,
    log,
  });
  const lookUp = createLookUp({ flow, history, closer, gateways });
  const links: Links = createLinks({ flow, ledgers, provider, lookUp, gateways, timeoutMs, log });
  const refresher = createRefresher({
    flow,
    ledgers,
    history,
    outstanding,
    externalIds,
    lookUp,
    reporter,
  });

  // Moving money.
  const gather = createGather({
    flow,
    ledgers,
    problems,
    outstanding,
    firstRun,
    gateways,
    idempotencyWindowMs,
  });
  const moveMoney = createMoveMoney({
    flow,
    claims,
    ledgers,
    history,
    problems,
    outstanding,
    followUps,
    reporter,
    timeoutMs,
    log,
  });
  const unknownOutcomes = createUnknownOutcomes({ flow, claims, problems, outstanding, followUps });
  const settle: Settle = createSettle({
    flow,
    gather,
    lookUp,
    moveMoney,
    reporter,
    closer,
    links,
    unknownOutcomes,
    ledgers,
    history,
    problems,
    gateways,
    log,
  });

  // What the reconciler and operators use.
  const inspector = createInspector({
    flow,
    claims,
    ledgers,
    history,
    problems,
    outstanding,
    firstRun,
  });
  const followUp = createFollowUp({
    flow,
    ledgers,
    problems,
    followUps,
    externalIds,
    provider,
    lookUp,
    links,
    settle,
    maxPendingMs,
  });
  const reconcile = createReconcile({
    flow,
    ledgers,
    history,
    problems,
    outstanding,
    followUps,
    firstRun,
    gateways,
    closer,
    inspector,
    settle,
    followUp,
    timeoutMs,
  });
  const dismiss = createDismiss({ flow, history, problems, outstanding, followUps });

  return {
    flow,
    gateways,
    ledgers,
    history,
    problems,
    outstanding,
    followUps,
    externalIds,
    closer,
    send,
    reporter,
    incoming,
    provider,
    links,
    settle,
    refresher,
    inspector,
    reconcile,
    dismiss,
  };
}
