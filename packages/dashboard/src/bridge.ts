// The interfaces that the dashboard reads features through, built on their present internals.
import { inflateSync } from "node:zlib";
import type * as core from "@unibee-kit/core";
import * as internal from "@unibee-kit/core/internal";

type Range = { offset: number; limit: number };
type Result = core.ChargeResult | core.RefundResult;
type AnyLive = internal.Live<core.PaymentDetail> | internal.Live<core.RefundDetail>;

export type Step = Omit<core.Step, "step"> & {
  step: core.Step["step"] | "requested";
  by?: "operator";
};
export type Problem = core.Problem & {
  userId?: number;
  email?: string;
  amount?: number;
  currency?: string;
  summary?: string;
};

export interface OperatorTools {
  inspect(
    id: string,
    live: AnyLive | undefined,
  ): Promise<Omit<core.Inspection<Result, never>, "unibee">>;
  assess(
    id: string,
    live: AnyLive | undefined,
  ): Promise<{ state: core.MoneyState; result?: Result | undefined; version: string }>;
  openProblems(id: string): Promise<Problem[]>;
  countProblems(): Promise<number>;
  unsettled(limit: number): Promise<{ id: string; since: number }[]>;
  isOlderThanStore(id: string): Promise<boolean>;
  settle(id: string): Promise<core.Settlement<Result>>;
  record(id: string, result: Result, version: string | undefined): Promise<unknown>;
}

export type GatewayFeature = internal.GatewayFeature & {
  operator: Record<"payment" | "refund", OperatorTools>;
  paidBy(id: string): Promise<{ paymentId: string; invoiceId: string } | undefined>;
};

function toolsOf(feature: internal.GatewayFeature, kind: "payment" | "refund"): OperatorTools {
  const parts = feature[`${kind}s`] as internal.GatewayFeature["payments"];
  const { gateway } = feature;
  return {
    inspect: (id, live) => internal.inspectWith(parts, id, live as never),
    assess: (id, live) => internal.assess(parts, id, live as never),
    openProblems: (id) => parts.problems.open(id),
    countProblems: async () => (await parts.problems.ids.glance()).total,
    async unsettled(limit) {
      const { members } = await parts.unsettled.glance();
      return members.slice(0, limit).map(([id, since]) => ({ id, since }));
    },
    isOlderThanStore: (id) => internal.isOlderThanStore(parts, id),
    settle: (id) => (kind === "payment" ? gateway.collect(id) : gateway.payOut(id)),
    record: (id, result, version) =>
      kind === "payment"
        ? gateway.reportPayment({ paymentId: id, version, ...(result as core.ChargeResult) })
        : gateway.reportRefund({ refundId: id, version, ...(result as core.RefundResult) }),
  };
}

export const gatewaysOf = (receiver: internal.Receiver): GatewayFeature[] =>
  internal.gatewaysOf(receiver).map((feature) => ({
    ...feature,
    operator: { payment: toolsOf(feature, "payment"), refund: toolsOf(feature, "refund") },
    paidBy: async () => undefined,
  }));

export type FailedEvents = internal.FailedEvents & {
  count(): Promise<number>;
  list(range: Range): Promise<string[]>;
  bodyOf(saved: { body: string }): string;
  lastErrorOf(id: string): Promise<string | undefined>;
  stateOf(id: string): Promise<"completed" | "running" | "open" | undefined>;
};

export function failedEventsOf(receiver: internal.Receiver): FailedEvents {
  const notes = internal.createNotes(receiver.settings.store, receiver.settings);
  const events = internal.createFailedEvents(receiver, notes);
  return {
    ...events,
    count: async () => (await events.ids.glance()).total,
    list: async ({ offset, limit }) =>
      (await events.ids.list()).slice(offset, offset + limit).map(([id]) => id),
    bodyOf: ({ body }) => inflateSync(Buffer.from(body, "base64")).toString(),
    lastErrorOf: async () => undefined,
    stateOf: async (id) => (await receiver.claims.read(internal.eventKey(id)))?.state,
  };
}
