// What the dashboard can see and do, for a gateway's payments or for its refunds.
import type { Receiver } from "../../webhooks/feature.ts";
import type { Live, Result } from "../flow.ts";
import type { Parts } from "../parts.ts";
import { reportFromApp } from "../report.ts";
import type { Inspection, Problem, ReportReceipt, Settlement } from "../types.ts";
import { type Assessment, assess, inspectWith, isOlderThanStore } from "./inspect.ts";

export interface OperatorTools {
  /** These two read only the store. `live` is UniBee's record, if the caller could read it. */
  inspect(id: string, live: Live | undefined): Promise<Omit<Inspection<Result, never>, "unibee">>;
  assess(id: string, live: Live | undefined): Promise<Assessment>;
  openProblems(id: string): Promise<Problem[]>;
  /** How many payments or refunds have an open problem. */
  countProblems(): Promise<number>;
  /** Those whose money may have moved without UniBee knowing, oldest first. */
  unsettled(limit: number): Promise<{ id: string; since: number }[]>;
  isOlderThanStore(id: string): Promise<boolean>;
  /** `collect` or `payOut`, noted in the history as an operator's. */
  settle(id: string): Promise<Settlement<Result>>;
  /** `reportPayment` or `reportRefund`, noted likewise. */
  record(id: string, result: Result, version?: string): Promise<ReportReceipt>;
}

export function operatorTools(
  parts: Parts,
  settle: OperatorTools["settle"],
  track: Receiver["track"],
): OperatorTools {
  const { flow, history, problems, outstanding } = parts;
  return {
    inspect: (id, live) => inspectWith(parts, id, live),
    assess: (id, live) => assess(parts, id, live),
    openProblems: (id) => problems.open(id),
    countProblems: () => problems.ids.count(),
    async unsettled(limit) {
      return (await outstanding.page({ limit })).map(({ id, at }) => ({ id, since: at }));
    },
    isOlderThanStore: (id) => isOlderThanStore(parts, id),
    async settle(id) {
      await history.add(id, { step: "requested", by: "operator" });
      return settle(id);
    },
    async record(id, result, version) {
      const input = { ...result, [`${flow.kind}Id`]: id, version };
      return { outcome: await track(reportFromApp(parts, input, "operator")) };
    },
  };
}
