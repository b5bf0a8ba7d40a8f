// What a payment costs the store, and what happens when servers or gateways get in each other's way.
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { fakeTime, gate, MINUTE } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";
import { watched } from "#support/store-watch";
import { createGateway } from "../index.ts";

test("a plain charge makes at most 23 calls to the store", async () => {
  const store = watched(memoryStore());
  const { unibee, reports } = await gatewayLoop({ webhooks: { store } });
  await unibee.renewal();
  store.calls.length = 0;
  await unibee.renewal();
  expect(reports()).toEqual(["mark_paid", "mark_paid"]);
  expect(store.calls.length).toBeLessThanOrEqual(23);
});

test("a server that comes second leaves no paid payment looking unreported", async () => {
  const { opened, open } = gate();
  const slowOnce = vi.fn(fetch);
  const app = await gatewayLoop({ client: { fetch: slowOnce } });
  app.network.up = false;
  const { paymentId } = await app.unibee.renewal();
  const answered = gate();
  slowOnce.mockImplementationOnce(async (url, init) => {
    const answer = await fetch(url, init);
    answered.open();
    return opened.then(() => answer);
  });
  app.network.up = true;
  const second = app.announce(paymentId);
  await answered.opened;
  await app.gateway.collect(paymentId);
  open();
  await second;

  expect((await app.gateway.inspect(paymentId)).state).toBe("settled");
  expect(app.charge).toHaveBeenCalledOnce();
});

test("notFoundAfterMs counts from a first call that came long after a failed start", async () => {
  const inner = memoryStore();
  const broken = { claims: true };
  const store = {
    ...inner,
    claim(key, lease) {
      if (broken.claims && key.startsWith("payment:move:")) throw new Error("down");
      if (key.startsWith("payment:history:")) throw new Error("down");
      return inner.claim(key, lease);
    },
  };
  const lookup = () => ({ status: "not_found" });
  const { unibee, gateway, charge } = await gatewayLoop({
    webhooks: { store },
    charge: () => Promise.reject(new Error("timed out")),
    gateway: { lookup, idempotencyWindowMs: 0 },
  });
  const { paymentId } = await unibee.renewal();
  broken.claims = false;
  fakeTime({ toFake: ["Date"], now: Date.now() + 20 * MINUTE });
  await expect(gateway.collect(paymentId)).rejects.toThrow("timed out");

  expect(await gateway.collect(paymentId)).toEqual({ outcome: "in_progress" });
  expect(charge).toHaveBeenCalledOnce();
});

/** Gateway 72 begins a debit, and UniBee then has the payment at gateway 71. */
async function movedInMidCharge(runsGateway71) {
  let isAt72 = true;
  async function showing(url, init) {
    const answer = await fetch(url, init);
    const body = await answer.json();
    if (isAt72 && body.data?.paymentDetail) body.data.paymentDetail.payment.gatewayId = 72;
    return Response.json(body, { status: answer.status });
  }
  const app = await gatewayLoop({
    simulator: { gatewayKeys: { 71: "key-71", 72: "key-72" } },
    client: { fetch: showing },
    charge: () => ({ status: "pending", externalTransactionId: "debit" }),
    gateway: { gatewayId: 72 },
  });
  const { client, webhooks, unibee, gateway } = app;
  if (runsGateway71) createGateway({ gatewayId: 71, client, webhooks, charge: paid });
  app.network.up = false;
  const { paymentId } = await unibee.renewal({ gatewayId: 71 });
  await gateway.collect(paymentId);
  isAt72 = false;
  const result = { paymentId, status: "paid", externalTransactionId: "debit" };
  return { ...app, paymentId, report: () => gateway.reportPayment(result) };
}

test("a payment that has changed gateway is reported through its present one", async () => {
  const { report, unibee, gateway, paymentId, codes } = await movedInMidCharge(true);
  expect(await report()).toEqual({ outcome: "reported" });
  expect(unibee.getPayment(paymentId)).toMatchObject({ status: 20, gatewayPaymentId: "debit" });
  expect([(await gateway.inspect(paymentId)).state, codes()]).toEqual(["settled", []]);
});

test("if that one does not run here, the refusal ends once UniBee has the payment as paid", async () => {
  const { report, client, gateway, paymentId, reconciler } = await movedInMidCharge(false);
  await expect(report()).rejects.toMatchObject({ code: "report_refused" });
  await client.payments.markPaid({ paymentId, gatewayId: 71, externalTransactionId: "debit" });
  await reconciler().run();
  expect(await gateway.inspect(paymentId)).toMatchObject({ state: "settled", problems: [] });
});
