// What the dashboard can see and do, for a gateway's payments or for its refunds.
import type { Receiver } from "../../webhooks/feature.ts";
import type { Result } from "../flow.ts";
import type { IncomingResults } from "../incoming-results.ts";
import type { MoneyKind } from "../keys.ts";
import type { History } from "../records/history.ts";
import type { Outstanding } from "../records/outstanding.ts";
import type { Problems } from "../records/problems.ts";
import type { Problem, ReportReceipt, Settlement } from "../types.ts";
import type { Inspector } from "./inspect.ts";

export interface OperatorTools {
  inspect: Inspector["inspectStore"];
  assess: Inspector["assess"];
  isOlderThanStore: Inspector["isOlderThanStore"];
  openProblems(id: string): Promise<Problem[]>;
  /** How many payments or refunds have an open problem. */
  countProblems(): Promise<number>;
  /** Those whose money may have moved without UniBee knowing, oldest first. */
  outstanding(limit: number): Promise<{ id: string; since: number }[]>;
  /** `collect` or `payOut`, noted in the history as an operator's. */
  settle(id: string): Promise<Settlement<Result>>;
  /** `reportPayment` or `reportRefund`, noted likewise. */
  record(id: string, result: Result, version?: string): Promise<ReportReceipt>;
}

interface Needs {
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  incoming: IncomingResults;
  inspector: Inspector;
}

export function operatorTools(
  kind: MoneyKind,
  { history, problems, outstanding, incoming, inspector }: Needs,
  settle: OperatorTools["settle"],
  track: Receiver["track"],
): OperatorTools {
  return {
    inspect: inspector.inspectStore,
    assess: inspector.assess,
    isOlderThanStore: inspector.isOlderThanStore,
    openProblems: (id) => problems.open(id),
    countProblems: () => problems.ids.count(),
    async outstanding(limit) {
      return (await outstanding.page({ limit })).map(({ id, at }) => ({ id, since: at }));
    },
    async settle(id) {
      await history.add(id, { step: "requested", by: "operator" });
      return settle(id);
    },
    async record(id, result, version) {
      const input = { ...result, [`${kind}Id`]: id, version };
      return { outcome: await track(incoming.acceptFromApp(input, "operator")) };
    },
  };
}
