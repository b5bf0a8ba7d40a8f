import { expect, test, vi } from "vitest";
import { delivery, fixture, gate, receiver, vectors } from "#support/basics";

test("an event has its ids, its true send time and the body as sent", async () => {
  const { webhooks } = receiver();
  const listener = vi.fn();
  webhooks.on(["payment.created", "payment.created"], listener);
  const body = fixture("deliveries/payment.created.json");
  await webhooks.receive({
    headers: { "x-signature": vectors.deliveries["payment.created.json"] },
    body,
  });
  expect(listener.mock.calls.map(([event]) => event)).toEqual([
    {
      id: "ev20260615dXq7RmT2kWp9a00",
      type: "payment.created",
      messageId: "20260615vKc001781510400250",
      sentAt: new Date("2026-06-15T08:00:00.250Z"),
      data: JSON.parse(body),
    },
  ]);
});

test.each(["wallet.topped_up", "__proto__", "*"])(
  "the unknown event %s reaches only onAny",
  async (eventType) => {
    const { webhooks } = receiver();
    const [typed, any] = [vi.fn(), vi.fn()];
    webhooks.on("invoice.paid", typed);
    webhooks.onAny(any);
    expect(
      (await webhooks.receive(delivery("invoice.paid", { eventType, msgId: null }))).body,
    ).toBe("success");
    expect(any.mock.calls[0][0]).toMatchObject({ type: eventType, sentAt: undefined });
    expect(typed).not.toHaveBeenCalled();
  },
);

test.each([
  ["invoice.payed", "invoice.paid"],
  ["subscription.canceled", "subscription.cancelled"],
  ["invoice.refund.success", "refund.success"],
  ["subscription.update.success", "subscription.updated"],
])("listening to %s suggests %s", (wrong, right) => {
  expect(() => receiver().webhooks.on(wrong, () => {})).toThrow(`Did you mean "${right}"?`);
});

test("a retry runs the failed and the unnamed listeners, not the named one that succeeded", async () => {
  const { webhooks } = receiver();
  const [email, unnamed] = [vi.fn(), vi.fn()];
  const access = vi.fn().mockRejectedValueOnce(new Error("database down"));
  webhooks.on("invoice.paid", access, { name: "access" });
  webhooks.on("invoice.paid", email, { name: "email" });
  webhooks.on("invoice.paid", unnamed);
  const request = delivery();
  expect((await webhooks.receive(request)).status).toBe(500);
  expect((await webhooks.receive(request)).status).toBe(200);
  expect([access, email, unnamed].map(({ mock }) => mock.calls.length)).toEqual([2, 1, 2]);
});

test("one name cannot be used twice for the same event", () => {
  const { webhooks } = receiver();
  webhooks.on("invoice.paid", () => {}, { name: "email" });
  webhooks.on("user.created", () => {}, { name: "email" });
  expect(() => webhooks.on("invoice.paid", () => {}, { name: "email" })).toThrow(/named "email"/);
  expect(() => webhooks.onAny(() => {}, { name: "email" })).toThrow(/named "email"/);
});

test("the claim holds while one listener runs on after another has thrown", async () => {
  const { webhooks, logger } = receiver();
  const { opened, open } = gate();
  webhooks.onAny(() => opened);
  webhooks.onAny(() => {
    throw Object.create(null);
  });
  const request = delivery();
  const first = webhooks.receive(request);
  await expect.poll(() => logger.lines.length).toBe(1);
  expect((await webhooks.receive(request)).status).toBe(409);
  open();
  expect((await first).status).toBe(500);
});

test("off and the returned function remove listeners", async () => {
  const { webhooks } = receiver();
  const listener = vi.fn();
  const stop = webhooks.on("user.created", listener);
  webhooks.on(["invoice.paid", "invoice.failed"], listener);
  webhooks.onAny(listener);
  stop();
  webhooks.off("invoice.failed", listener);
  expect(webhooks.eventTypes()).toEqual(["invoice.paid", "*"]);
  webhooks.off(listener);
  await webhooks.receive(delivery());
  expect(listener).not.toHaveBeenCalled();
});

test("onOutcome hears every ending, and can change none", async () => {
  const { webhooks } = receiver();
  const outcomes = [];
  webhooks.on("invoice.paid", () => {});
  webhooks.onOutcome((outcome) => {
    outcome.result = "failed";
    throw new Error("metrics down");
  });
  webhooks.onOutcome(() => Promise.reject(new Error("metrics down")));
  webhooks.onOutcome((outcome) => outcomes.push(outcome));
  const request = delivery("invoice.paid", { eventId: "ev1" });
  expect((await webhooks.receive(request)).status).toBe(200);
  for (const next of [request, delivery("user.created"), { ...request, body: "x" }])
    await webhooks.receive(next);

  expect(outcomes).toMatchObject([
    {
      result: "handled",
      status: 200,
      type: "invoice.paid",
      id: "ev1",
      source: "delivery",
      durationMs: expect.any(Number),
    },
    { result: "duplicate", id: "ev1" },
    { result: "ignored", type: "user.created" },
    { result: "unauthorized", status: 401, type: undefined, id: undefined },
  ]);
});

test("a logger that throws changes no answer", async () => {
  const broken = () => {
    throw new Error("disk full");
  };
  const { webhooks } = receiver({ logger: { warn: broken, error: broken } });
  expect((await webhooks.receive({ headers: {}, body: "" })).status).toBe(401);
});
