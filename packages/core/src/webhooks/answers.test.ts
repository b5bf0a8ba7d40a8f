import { describe, expect, test, vi } from "vitest";
import {
  apiKey,
  breakableStore,
  delivery,
  fakeTime,
  gate,
  MINUTE,
  receiver,
} from "#support/basics";
import { signWebhook } from "../index.ts";

const SUCCESS = { status: 200, body: "success" };
const signed = (body) => ({ headers: { "x-signature": signWebhook({ apiKey, body }) }, body });

function listening(options, listener = () => {}) {
  const parts = receiver(options);
  const spy = vi.fn(listener);
  parts.webhooks.onAny(spy);
  const statusOf = async (request) => (await parts.webhooks.receive(request)).status;
  return { ...parts, listener: spy, statusOf };
}

describe("handling once", () => {
  test("a retry has a new msgId and is still a duplicate", async () => {
    const { webhooks, listener } = listening();
    for (const msgId of ["a1781510400250", "b1781510460250"]) {
      expect(await webhooks.receive(delivery("invoice.paid", { eventId: "ev1", msgId }))).toEqual(
        SUCCESS,
      );
    }
    expect(listener).toHaveBeenCalledOnce();
  });

  test("an event that nobody listens to is acknowledged, and can be resent later", async () => {
    const { webhooks } = receiver();
    const request = delivery();
    expect(await webhooks.receive(request)).toEqual(SUCCESS);
    const listener = vi.fn();
    webhooks.on("invoice.paid", listener);
    await webhooks.receive(request);
    expect(listener).toHaveBeenCalledOnce();
  });

  test("a throw is a 500 that frees the event for a higher attempt", async () => {
    const { webhooks, listener, logger } = listening();
    listener.mockRejectedValueOnce(
      Object.assign(new Error(`no: ${apiKey}`), { config: { apiKey } }),
    );
    const request = delivery();
    expect(await webhooks.receive(request)).toEqual({ status: 500, body: "listener failed" });
    expect(await webhooks.receive(request)).toEqual(SUCCESS);
    expect(listener.mock.calls.map(([, { attempt }]) => attempt)).toEqual([1, 2]);
    expect(logger.text()).toContain("no: [redacted]");
    expect(logger.text()).not.toContain(apiKey);
  });

  test("a handled event is forgotten after retentionMs, 60 days by default", async () => {
    fakeTime();
    const { webhooks, listener } = listening();
    const request = delivery();
    for (const [days, calls] of [
      [0, 1],
      [59.9, 1],
      [0.2, 2],
    ]) {
      vi.advanceTimersByTime(days * 24 * 60 * MINUTE);
      await webhooks.receive(request);
      expect(listener).toHaveBeenCalledTimes(calls);
    }
  });
});

describe("slow listeners", () => {
  test("get a 503 and an aborted signal, keep their claim, and still count if they succeed", async () => {
    fakeTime();
    const { opened, open } = gate();
    const { listener, statusOf } = listening({}, () => opened);
    const request = delivery();
    const first = statusOf(request);
    await vi.advanceTimersByTimeAsync(MINUTE - 1);
    const { signal } = listener.mock.calls[0][1];
    expect(signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1);
    expect(await first).toBe(503);
    expect(signal.reason.code).toBe("listener_timeout");

    await vi.advanceTimersByTimeAsync(8 * MINUTE);
    expect(await statusOf(request)).toBe(409);
    open();
    await vi.advanceTimersByTimeAsync(0);
    expect(await statusOf(request)).toBe(200);
    expect(listener).toHaveBeenCalledOnce();
  });

  test("lose their claim after ten minutes", async () => {
    fakeTime();
    const { listener, statusOf } = listening();
    listener.mockReturnValueOnce(gate().opened);
    const request = delivery();
    void statusOf(request);
    await vi.advanceTimersByTimeAsync(10 * MINUTE);
    expect(await statusOf(request)).toBe(200);
    expect(listener).toHaveBeenCalledTimes(2);
  });

  test("hear through their signal that another server has taken over", async () => {
    fakeTime();
    const store = breakableStore();
    const stalled = listening({ store }, () => gate().opened);
    const request = delivery();
    store.breaks = (operation) => operation === "renew";
    void stalled.statusOf(request);
    await vi.advanceTimersByTimeAsync(31_000);
    expect(await listening({ store }).statusOf(request)).toBe(200);
    store.breaks = () => false;
    await vi.advanceTimersByTimeAsync(10_000);
    expect(stalled.listener.mock.calls[0][1].signal.reason.code).toBe("lease_lost");
  });
});

describe("a failing store", () => {
  test("before the listeners is a 503", async () => {
    const store = Object.assign(breakableStore(), { breaks: () => true });
    const { listener, logger, statusOf } = listening({ store });
    expect(await statusOf(delivery())).toBe(503);
    expect(listener).not.toHaveBeenCalled();
    expect(logger.text()).toContain("connection refused");
  });

  test("that is silent for two seconds is a 503, and its late claim is freed", async () => {
    fakeTime();
    const store = breakableStore();
    const { opened, open } = gate();
    vi.spyOn(store, "claim").mockImplementationOnce((...args) =>
      opened.then(() => store.inner.claim(...args)),
    );
    const { listener, statusOf } = listening({ store });
    const request = delivery();
    const first = statusOf(request);
    await vi.advanceTimersByTimeAsync(2000);
    expect(await first).toBe(503);
    open();
    await vi.advanceTimersByTimeAsync(0);
    expect(listener).not.toHaveBeenCalled();
    expect(await statusOf(request)).toBe(200);
  });

  test("after the listeners is a logged success, recorded once the store is back", async () => {
    const store = Object.assign(breakableStore(), {
      breaks: (operation) => operation === "complete",
    });
    const { listener, logger, statusOf } = listening({ store, leaseMs: 30 });
    const request = delivery("invoice.paid", { eventId: "ev1" });
    expect([await statusOf(request), await statusOf(request)]).toEqual([200, 200]);
    expect(listener).toHaveBeenCalledOnce();
    expect(logger.text()).toContain("did not record");
    store.breaks = () => false;
    await expect.poll(() => store.read("e:ev1")).toEqual({ state: "completed" });
  });
});

describe("authentication", () => {
  const { headers, body } = delivery();
  const signature = headers["x-signature"];
  const bearer = `Bearer ${apiKey}`;

  test.each([
    ["a signature alone", { "x-signature": signature }, 200, 200],
    ["headers in any case", { "X-Signature": signature, Authorization: bearer }, 200, 200],
    [
      "a proxy's Basic beside a signature",
      { "x-signature": signature, authorization: "Basic eA==" },
      200,
      200,
    ],
    ["the right Bearer alone", { authorization: bearer }, 401, 200],
    ["nothing", {}, 401, 401],
    ["a wrong Bearer alone", { authorization: "Bearer ub_wrong" }, 401, 401],
    ["an empty Bearer", { authorization: "Bearer " }, 401, 401],
    [
      "a wrong Bearer beside a signature",
      { "x-signature": signature, authorization: "Bearer x" },
      401,
      401,
    ],
    [
      "a wrong signature beside the Bearer",
      { "x-signature": "AAAA", authorization: bearer },
      401,
      401,
    ],
    [
      "an empty signature beside the Bearer",
      { "x-signature": "", authorization: bearer },
      401,
      401,
    ],
    ["two signatures", { "x-signature": [signature, signature], authorization: bearer }, 401, 401],
  ])("%s", async (_, headers, strict, lenient) => {
    for (const [allowUnsigned, status] of [
      [false, strict],
      [true, lenient],
    ]) {
      const { listener, statusOf } = listening({ allowUnsigned });
      expect(await statusOf({ headers, body })).toBe(status);
      expect(listener).toHaveBeenCalledTimes(status === 200 ? 1 : 0);
    }
  });

  test("each key of a rotation is accepted", async () => {
    const { statusOf } = listening({ apiKey: ["ub_new_key", apiKey] });
    expect(await statusOf(delivery())).toBe(200);
    expect(await statusOf(delivery("invoice.paid", {}, { apiKey: "ub_new_key" }))).toBe(200);
  });

  test("refusals name their fix once a minute, and never a key", async () => {
    fakeTime();
    const { logger, statusOf } = listening();
    const resend = () => statusOf({ headers: { authorization: bearer }, body });
    for (let sent = 0; sent < 100; sent++) await resend();
    vi.advanceTimersByTime(MINUTE);
    await resend();
    expect(logger.lines).toMatchObject([
      { message: expect.stringContaining("allowUnsigned") },
      { suppressed: 99 },
    ]);
    expect(logger.text()).not.toContain(apiKey);
  });

  test("type and id come from the body, not from headers", async () => {
    const { webhooks, listener } = listening();
    await webhooks.receive({
      headers: { ...headers, eventtype: "user.created", eventid: "x" },
      body,
    });
    expect(listener.mock.calls[0][0]).toMatchObject({ type: "invoice.paid", id: headers.eventid });
  });
});

describe("bodies", () => {
  test.each([
    ["no JSON", signed("secret-payload")],
    ["nothing", signed("")],
    ["null", signed("null")],
    ["a list", signed("[]")],
    ["no eventId", delivery("invoice.paid", { eventId: "" })],
    ["a payment without its record", delivery("payment.created", { payment: null })],
    ["a fractional amount", delivery("payment.created", { payment: { totalAmount: 1.5 } })],
    ["a refund without an id", delivery("refund.created", { refund: { refundId: null } })],
  ])("authentic with %s is a 400", async (_, request) => {
    const { webhooks, listener, logger } = listening();
    expect(await webhooks.receive(request)).toEqual({ status: 400, body: "not an event" });
    expect(listener).not.toHaveBeenCalled();
    expect(logger.text()).not.toContain("secret-payload");
  });

  test("maxBodyBytes counts bytes and is inclusive", async () => {
    const request = delivery();
    const bytes = Buffer.byteLength(request.body);
    expect(bytes).toBeGreaterThan(request.body.length);
    expect(await listening({ maxBodyBytes: bytes }).statusOf(request)).toBe(200);
    expect(await listening({ maxBodyBytes: bytes - 1 }).statusOf(request)).toBe(413);
  });

  test("a parsed body is a 500 whose log names the fixes", async () => {
    const { logger, statusOf } = listening();
    const { headers, body } = delivery();
    expect(await statusOf({ headers, body: JSON.parse(body) })).toBe(500);
    expect(logger.text()).toMatch(/express\.raw.*keepRawBody/);
  });
});

test("close waits for running listeners and puts new deliveries off", async () => {
  const { opened, open } = gate();
  const { webhooks, listener, statusOf } = listening({}, () => opened);
  const running = statusOf(delivery());
  await expect.poll(() => listener.mock.calls.length).toBe(1);
  const closed = vi.fn();
  const closing = webhooks.close().then(closed);
  expect(await statusOf(delivery())).toBe(503);
  expect(closed).not.toHaveBeenCalled();
  open();
  await closing;
  expect(await running).toBe(200);
});

test.each([
  [{ store: {} }, /store is required/],
  [{ allowUnsigned: "false" }, /true or false/],
  [{ timeoutMs: 2 ** 31 }, /timeoutMs must be/],
  [{ leaseMs: "30" }, /leaseMs must be/],
  [{ maxBodyBytes: 0 }, /maxBodyBytes must be/],
  [{ logger: {} }, /logger needs/],
  [{ queue: {} }, /bullmqQueue/],
])("the option %j fails at start-up", (options, message) => {
  expect(() => receiver(options)).toThrow(message);
});
