// The interfaces that the dashboard reads features through, built on their present internals.
import { inflateSync } from "node:zlib";
import type * as core from "@unibee-kit/core";
import * as internal from "@unibee-kit/core/internal";

export { type Subject, subjectFor } from "@unibee-kit/core/internal";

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

export interface MetricUsage {
  subscriptionId: string | undefined;
  metric: string;
  used: number;
  limit: number | undefined;
  resetsAt: Date | undefined;
  unsent: number;
}
export interface UndeliveredUsage {
  id: string;
  version: string;
  subject: internal.Subject;
  metric: string;
  value: number;
  isBilled: boolean;
  reason: string;
  at: number;
}
type Which = "billed" | "unbilled";
export interface MeterFeature {
  usageOf(subject: internal.Subject): Promise<MetricUsage[]>;
  undelivered: {
    count(which: Which): Promise<number>;
    list(which: Which, range: Range): Promise<UndeliveredUsage[]>;
    of(subject: internal.Subject): Promise<UndeliveredUsage[]>;
    dismiss(id: string, version?: string): Promise<boolean>;
  };
}

export function meterOf(receiver: internal.Receiver): MeterFeature | undefined {
  const meter = internal.meterOf(receiver);
  if (!meter) return undefined;
  const { counters } = meter;
  async function listAll(which: Which): Promise<UndeliveredUsage[]> {
    const all: UndeliveredUsage[] = [];
    for (const [id] of await counters.undelivered[which].list()) {
      const { undelivered } = (await counters.read(id)) ?? {};
      if (!undelivered) continue;
      const { user, metric } = internal.splitName(id);
      const subject = internal.subjectNamed(user);
      const version = String(undelivered.value);
      all.push({ ...undelivered, id, version, subject, metric, isBilled: which === "billed" });
    }
    return all;
  }
  return {
    async usageOf(subject) {
      const access = await internal
        .subscriptionsOf(receiver)
        ?.peek(subject.externalUserId ?? { userId: subject.userId as number });
      const ids = access?.active
        ? access.subscriptions.map((one) => one.subscriptionId)
        : [undefined];
      const all: MetricUsage[] = [];
      for (const subscriptionId of ids) {
        const found = await meter.countersOf(internal.nameOf(subject), subscriptionId ?? "free");
        for (const { metric, counter } of found) {
          const { used, period, unsent = 0, batch } = counter;
          const resetsAt = period.resetsAt ? new Date(period.resetsAt) : undefined;
          const waiting = unsent + (batch?.value ?? 0);
          all.push({
            subscriptionId,
            metric,
            used,
            limit: period.limit,
            resetsAt,
            unsent: waiting,
          });
        }
      }
      return all;
    },
    undelivered: {
      count: async (which) => (await counters.undelivered[which].glance()).total,
      list: async (which, { offset, limit }) =>
        (await listAll(which)).slice(offset, offset + limit),
      of: async (subject) =>
        (await listAll("billed")).filter(
          (one) => internal.nameOf(one.subject) === internal.nameOf(subject),
        ),
      async dismiss(id, version) {
        const { value } = (await counters.read(id))?.undelivered ?? {};
        if (value === undefined || (version && version !== String(value))) return false;
        await meter.dismiss(id);
        return true;
      },
    },
  };
}
