// Nothing that the app does may hold up money or access.
import { createDashboard, createReconciler, createSubscriptions } from "unibee-kit";
import { expect, test, vi } from "vitest";
import { breakableStore, fakeTime, gate, MINUTE, receiver } from "#support/basics";
import { gatewayLoop, link } from "#support/loop";

const never = () => new Promise(() => {});
const broken = () => Promise.reject(new Error("a bug"));

async function subscribed(loop, externalUserId) {
  const { invoiceId } = await loop.unibee.subscribe({ externalUserId, gatewayId: 25 });
  await loop.unibee.markInvoicePaid(invoiceId);
}

function dashboardOf({ client, webhooks }) {
  const dashboard = createDashboard({ client, webhooks });
  const request = (method, url, fields) =>
    dashboard.handle({ method, url, headers: {}, form: async () => new URLSearchParams(fields) });
  return {
    monitor: async () => JSON.parse((await request("GET", "/?format=json")).body),
    press: (fields) => request("POST", "/", fields),
  };
}

test("money and access come before the replay of a failing listener", async () => {
  const order = [];
  const loop = await gatewayLoop({ events: ["user.created"] });
  loop.webhooks.on("user.created", () => order.push("listener") && broken());
  createSubscriptions(loop).onChange(() => order.push("access"));
  loop.network.up = false;
  await loop.unibee.emit("user.created");
  await subscribed(loop, "u1");
  await loop.unibee.renewal({ externalUserId: "u1b" });
  loop.charge.mockImplementation(() => order.push("charge") && link("a"));
  await loop.reconciler().run();
  expect([...new Set(order)]).toEqual(["charge", "access", "listener"]);
});

test("an onChange that hangs is timed out, and tried again with growing pauses", async () => {
  const loop = await gatewayLoop({ webhooks: { timeoutMs: 50 } });
  loop.unibee.faults.dropEvent({ times: Infinity });
  const listener = vi.fn(never);
  createSubscriptions(loop).onChange(listener);
  await subscribed(loop, "u1");
  const { run } = loop.reconciler();
  expect((await run()).errors).toMatchObject([
    { message: expect.stringContaining("onChange took") },
  ]);
  fakeTime({ toFake: ["Date"], now: Date.now() + 100 * MINUTE });
  for (let passes = 0; passes < 3; passes++) await run();
  expect(listener).toHaveBeenCalledTimes(2);
  vi.setSystemTime(Date.now() + 11 * MINUTE);
  listener.mockImplementation(() => {});
  expect([(await run()).errors, listener.mock.calls.length]).toEqual([[], 3]);
});

test("close ends although a listener never does", async () => {
  const loop = await gatewayLoop({ webhooks: { timeoutMs: 20 }, events: ["user.created"] });
  loop.webhooks.on("user.created", never);
  await loop.unibee.emit("user.created");
  fakeTime();
  const closed = vi.fn();
  void loop.webhooks.close().then(closed);
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect(closed).toHaveBeenCalled();
});

test.each(["before", "after"])(
  "a server without the listener keeps an event %s it has failed",
  async (when) => {
    const loop = await gatewayLoop({ events: ["invoice.paid"] });
    const listener = vi.fn(broken);
    loop.webhooks.on("invoice.paid", listener);
    const web = loop.reconciler();
    if (when === "before") await web.run();
    await loop.unibee.emit("invoice.paid");
    if (when === "after") await web.run();
    const { webhooks } = receiver({ apiKey: loop.unibee.apiKey, store: loop.store });
    webhooks.on("user.created", () => {});
    await createReconciler({ client: loop.client, webhooks, url: loop.url }).run();
    listener.mockClear().mockImplementation(() => {});
    expect([(await web.run()).replayed, listener.mock.calls.length]).toEqual([1, 1]);
  },
);

test("a person can dismiss an event, and still replay it later", async () => {
  const loop = await gatewayLoop({ events: ["invoice.paid"] });
  const listener = vi.fn(broken);
  loop.webhooks.on("invoice.paid", listener);
  const [{ run }, { monitor, press }] = [loop.reconciler(), dashboardOf(loop)];
  const kept = await loop.unibee.emit("invoice.paid");
  await run();
  const fresh = await loop.unibee.emit("invoice.paid");
  expect(await monitor()).toMatchObject({ ok: false, unacknowledgedEvents: 2 });
  for (const { eventId: id } of [kept, fresh]) await press({ action: "dismissEvent", id });
  listener.mockClear().mockImplementation(() => {});
  await run();
  expect([(await monitor()).ok, listener.mock.calls.length]).toEqual([true, 0]);
  expect(loop.logger.text()).toContain("dismissEvent");
  await press({ action: "replay", id: kept.eventId });
  expect(listener).toHaveBeenCalledOnce();
});

test.each(["paid", "pending"])(
  "a report of %s for an unknown id can be dismissed",
  async (status) => {
    const loop = await gatewayLoop();
    const { run } = loop.reconciler();
    await loop.gateway
      .reportPayment({ paymentId: "other", status, externalTransactionId: "t" })
      .catch(() => {});
    await run();
    for (const problem of (await loop.gateway.problems()).problems)
      await loop.gateway.dismiss(problem);
    await run();
    expect(await dashboardOf(loop).monitor()).toMatchObject({ ok: true });
  },
);

test("a refresh that is frozen holds the user's lock for three seconds at most", async () => {
  const store = breakableStore();
  const loop = await gatewayLoop({ webhooks: { store } });
  const frozen = gate();
  store.before = (operation, key) =>
    operation !== "claim" && key.startsWith("access:") && frozen.opened;
  createSubscriptions(loop)
    .sync("u1")
    .catch(() => {});
  await expect.poll(() => store.inner.read("access:x:u1")).toMatchObject({ state: "running" });
  fakeTime({ toFake: ["Date", "performance"], now: Date.now() });
  vi.advanceTimersByTime(3001);
  expect(await store.inner.read("access:x:u1")).toMatchObject({ state: "open" });
  frozen.open();
});
