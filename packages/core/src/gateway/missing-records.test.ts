// The store can lack a call's record, or its gateway: it was lost, it expired, or the first build wrote it.
import { describe, expect, test, vi } from "vitest";
import { fakeTime, MINUTE } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";
import { DAY } from "#support/saas";
import { createGateway } from "../index.ts";

const notFound = () => ({ status: "not_found" });

/** A payment that is now at gateway 72, and whose event has not arrived. */
async function moved({ first, second, age = 0 }) {
  const loop = await gatewayLoop({
    simulator: { gatewayKeys: { 71: "first-key", 72: "second-key" }, startTime: Date.now() - age },
    gateway: { lookup: first },
  });
  const { unibee, client, webhooks, network, problems } = loop;
  const charge = vi.fn(paid);
  const onProblem = (problem) => problems.push(problem);
  const other = createGateway({
    gatewayId: 72,
    client,
    webhooks,
    charge,
    lookup: second,
    onProblem,
  });
  network.up = false;
  const { paymentId } = await unibee.renewal({ gatewayId: 72 });
  network.up = true;
  async function passes() {
    for (let nth = 0; nth < 2; nth++) await loop.reconciler().run();
  }
  return { ...loop, other, charge, paymentId, passes };
}

describe("a call of the first build that crashed", () => {
  async function crashed(lookups) {
    const loop = await moved(lookups);
    const lease = { owner: "old", leaseMs: MINUTE, retentionMs: DAY };
    await loop.store.claim(`payment:move:${loop.paymentId}`, lease);
    await loop.store.release(`payment:move:${loop.paymentId}`, lease);
    await loop.passes();
    return loop;
  }

  test("is not repeated where it could have been another gateway's", async () => {
    const { charge, codes } = await crashed({});
    expect([charge.mock.calls, codes()]).toEqual([[], ["outcome_unknown"]]);
  });

  test("is found at whichever provider took the money", async () => {
    const { charge, gateway, paymentId } = await crashed({ first: paid, second: notFound });
    expect(charge).not.toHaveBeenCalled();
    expect((await gateway.inspect(paymentId)).result).toMatchObject(paid({ paymentId }));
  });
});

describe("a payment from before the store", () => {
  test.each([
    ["neither provider has it", notFound, 1],
    ["the other provider has it", paid, 0],
    ["the other provider cannot be asked", undefined, 0],
  ])("when %s", async (_, first, charges) => {
    const { charge, passes } = await moved({ first, second: notFound, age: 10 * MINUTE });
    await passes();
    expect(charge).toHaveBeenCalledTimes(charges);
  });

  test("is not charged on the strength of another gateway's event", async () => {
    const { charge, codes, announce, paymentId } = await moved({ age: 10 * MINUTE });
    await announce(paymentId);
    expect([charge.mock.calls, codes()]).toEqual([[], ["older_than_store"]]);
  });

  test("has its problem cured by a result that another gateway has taken", async () => {
    const { gateway, other, paymentId, passes, unibee } = await moved({ age: 10 * MINUTE });
    await passes();
    expect((await other.problems()).total).toBe(1);
    await unibee.openInvoiceLink(unibee.getPayment(paymentId).invoiceId, { wait: false });
    await gateway.reportPayment({ paymentId, status: "failed" });
    await passes();
    const { problems } = await other.problems();
    expect(problems.filter((problem) => problem.paymentId === paymentId)).toEqual([]);
  });
});

test("a doubt whose records have expired is still looked up, though its invoice is cancelled", async () => {
  const lookup = vi.fn(() => Promise.reject(new Error("down")));
  const { unibee, client, gateway, reconciler, codes } = await gatewayLoop({
    charge: () => Promise.reject(new Error("timed out")),
    gateway: { lookup },
  });
  const { subscriptionId } = await unibee.subscribe({ externalUserId: "u1" });
  await reconciler().run();
  await client.subscriptions.cancel({ subscriptionId });
  expect(codes()).toEqual(["outcome_unknown"]);

  fakeTime({ toFake: ["Date"], now: Date.now() + 61 * DAY });
  lookup.mockReset().mockImplementation(notFound);
  for (let nth = 0; nth < 2; nth++) await reconciler().run();
  expect([lookup.mock.calls.length, (await gateway.problems()).total]).toEqual([1, 0]);
});

describe("after a call that threw, the failure of a transaction that the store does not know", () => {
  async function failed(lookup) {
    const loop = await gatewayLoop({ gateway: { lookup } });
    loop.charge.mockRejectedValueOnce(new Error("timed out"));
    const { paymentId } = await loop.unibee.renewal();
    await loop.gateway.reportPayment({ paymentId, status: "failed", externalTransactionId: "a" });
    expect(loop.unibee.getPayment(paymentId).status).toBe(10);
    for (let nth = 0; nth < 2; nth++) await loop.reconciler().run();
    return { ...loop, paymentId };
  }

  test("does not hide the money that the call has moved", async () => {
    const { unibee, charge, paymentId } = await failed(paid);
    expect([unibee.getPayment(paymentId).status, charge.mock.calls.length]).toEqual([20, 1]);
  });

  test("is reported once the lookup shows it to be the call's", async () => {
    const lookup = () => ({ status: "failed", externalTransactionId: "a" });
    const { unibee, paymentId, codes } = await failed(lookup);
    expect([unibee.getPayment(paymentId).status, codes()]).toEqual([30, []]);
  });

  test("is left to a person while the lookup fails, whose failure without an id ends the doubt", async () => {
    const { unibee, gateway, paymentId, codes } = await failed(() =>
      Promise.reject(new Error("down")),
    );
    expect(codes()).toEqual(["outcome_unknown"]);
    await gateway.reportPayment({ paymentId, status: "failed" });
    expect([unibee.getPayment(paymentId).status, (await gateway.problems()).total]).toEqual([
      30, 0,
    ]);
  });
});

test("a key's age counts from the payment's creation, if a lost store may have used it first", async () => {
  const { unibee, gateway, charge, codes } = await gatewayLoop({
    simulator: { startTime: Date.now() - 20 * 60 * MINUTE },
    charge: () => Promise.reject(new Error("timed out")),
  });
  const { paymentId } = await unibee.renewal();
  expect(charge).toHaveBeenCalledOnce();

  fakeTime({ toFake: ["Date"], now: Date.now() + 5 * 60 * MINUTE });
  expect(await gateway.collect(paymentId)).toEqual({ outcome: "problem", code: "outcome_unknown" });
  expect([charge.mock.calls.length, codes()]).toEqual([1, ["outcome_unknown"]]);
});
