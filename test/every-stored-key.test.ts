// `every-key.json` is what the last release left in a store after using each of its features.
import { createDashboard, createSubscriptions } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { delivery, fixture, MINUTE } from "./support/basics.ts";
import { gatewayLoop } from "./support/loop.ts";

const { ids, records } = JSON.parse(fixture("format-1/every-key.json"));

async function upgraded() {
  const store = memoryStore();
  const lease = { owner: "old", leaseMs: MINUTE, retentionMs: 10 * MINUTE };
  for (const [key, { state, value, note }] of Object.entries(records)) {
    await store.claim(key, lease);
    await (state === "completed"
      ? store.complete(key, lease, value)
      : store.release(key, lease, note));
  }
  return gatewayLoop({ webhooks: { store } });
}

test("the fixture has every kind of key of that release", () => {
  const money = ["move", "result", "report", "history", "problems"].flatMap((kind) => [
    `payment:${kind}:`,
    `refund:${kind}:`,
  ]);
  const others =
    "e: l: payment:queued: refund:provider: refund:failed: invoice: set: access: changes: purchase: account: usage: first-use reconciler access-scan paid-scan: failed-event:";
  const isMissing = (start) => !Object.keys(records).some((key) => key.startsWith(start));
  expect([...money, ...others.split(" ")].filter(isMissing)).toEqual([]);
});

test("payments, refunds and their problems open", async () => {
  const { gateway } = await upgraded();
  const states = {};
  for (const name of ["paid", "pending", "redirect", "failed", "throw", "queued"])
    states[name] = (await gateway.inspect(ids[name])).state;
  expect(states).toEqual({
    ...{ paid: "settled", pending: "awaiting_provider", redirect: "awaiting_provider" },
    ...{ failed: "settled", throw: "unfinished", queued: "queued" },
  });
  expect(await gateway.inspectRefund(ids.refund)).toMatchObject({
    result: { status: "refunded", externalRefundId: "re-1" },
    problems: [{ code: "refund_reversed" }],
  });
  const codes = (await gateway.problems()).problems.map(({ code }) => code);
  expect(codes.sort()).toEqual(["outcome_unknown", "refund_reversed", "report_conflict"]);
  const again = {
    paymentId: ids.paid,
    externalRefundId: "re-2",
    refundAmount: 100,
    currency: "EUR",
  };
  await expect(gateway.recordRefund(again)).rejects.toMatchObject({ refundId: ids.booked });
});

test("events, access, usage and the reconciler's records open", async () => {
  const loop = await upgraded();
  const { unibee, client, webhooks } = loop;
  const [subscriptions, listener] = [createSubscriptions({ client, webhooks }), vi.fn()];
  webhooks.on(["invoice.paid", "invoice.failed"], listener);
  await webhooks.receive(
    delivery("invoice.paid", { eventId: ids.event }, { apiKey: unibee.apiKey }),
  );
  expect((await subscriptions.access("u1")).active).toBe(true);
  expect(await subscriptions.recordUsage("u1", { metric: "exports", eventId: "use-1" })).toEqual({
    status: "recorded",
  });

  const reconciler = loop.reconciler();
  const request = { method: "GET", url: "/?format=json", headers: {} };
  const summary = JSON.parse((await createDashboard({ client, webhooks }).handle(request)).body);
  const kept = Object.keys(records).filter((key) => key.startsWith("failed-event:")).length;
  expect(summary).toMatchObject({
    unacknowledgedEvents: kept,
    lastReconciledAt: expect.any(String),
  });
  await reconciler.run();
  const failed = Object.keys(records).filter((key) => records[key].note?.includes('"a bug"'));
  expect(failed).toHaveLength(2);
  expect(listener.mock.calls.map(([{ id }]) => `failed-event:${id}`).sort()).toEqual(failed);
});
