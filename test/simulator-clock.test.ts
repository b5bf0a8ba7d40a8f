// What docs/testing.md says of the simulator's clock, which stands still while an app starts.
import { createUniBee } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { expect, onTestFinished, test, vi } from "vitest";
import { fakeTime, listen, recordingLogger, simulator } from "./support/basics.ts";

async function slowStart() {
  fakeTime({ toFake: ["Date"] });
  const unibee = await simulator();
  vi.setSystemTime(Date.now() + 10_000);

  const charge = vi.fn(() => ({ status: "paid", externalTransactionId: "txn-1" }));
  const problems = [];
  const url = await listen((request, response) =>
    webhookMiddleware(billing.webhooks)(request, response),
  );
  const billing = createUniBee({
    apiKey: unibee.apiKey,
    baseUrl: unibee.url,
    store: memoryStore(),
    url,
    logger: recordingLogger(),
    gateways: [{ gatewayId: unibee.gatewayId, gatewayKey: unibee.gatewayKey, charge }],
    client: { requestsPerSecond: Number.POSITIVE_INFINITY },
    reconciler: { olderThanMs: 0 },
    onProblem: ({ code }) => problems.push(code),
  });
  onTestFinished(billing.close);
  unibee.addEndpoint(url);

  async function strandPayment() {
    unibee.faults.dropEvent({ type: "payment.created" });
    await unibee.renewal();
    await billing.reconciler.run();
  }
  return { unibee, strandPayment, outcome: () => [charge.mock.calls.length, problems] };
}

test("a payment dated before the gateway's first run is charged on its webhook", async () => {
  const { unibee, outcome } = await slowStart();
  await unibee.renewal();
  expect(outcome()).toEqual([1, []]);
});

test("the reconciler raises older_than_store for it", async () => {
  const { strandPayment, outcome } = await slowStart();
  await strandPayment();
  expect(outcome()).toEqual([0, ["older_than_store"]]);
});

test("the reconciler charges it once the simulator's clock has caught up", async () => {
  const { unibee, strandPayment, outcome } = await slowStart();
  await unibee.advance(Date.now() - unibee.now());
  await strandPayment();
  expect(outcome()).toEqual([1, []]);
});
