import { expect, test, vi } from "vitest";
import { apiKey, fakeTime } from "#support/basics";
import { createClient } from "../index.ts";

/** Pacing is about time alone, so these tests use a clock of their own and no network. */
function pacedClient(options) {
  fakeTime();
  const sent = [];
  async function fetch(url) {
    sent.push({ at: performance.now(), url });
    return { status: 200, headers: new Headers(), text: async () => '{"code":0}' };
  }
  return {
    sent,
    client: createClient({ apiKey, gatewayKeys: { 71: "gateway-key" }, fetch, ...options }),
  };
}

test.each([
  [{}, 40],
  [{ baseUrl: "https://api-sandbox.unibee.top" }, 16],
  [{ requestsPerSecond: 7 }, 7],
])("with %j the busiest second has %i calls", async (options, limit) => {
  const { client, sent } = pacedClient(options);
  const calls = Promise.all(Array.from({ length: 200 }, () => client.gateways.list()));
  await vi.runAllTimersAsync();
  await calls;
  const inSecondFrom = ({ at: start }) =>
    sent.filter(({ at }) => at >= start && at < start + 1000).length;
  expect(Math.max(...sent.map(inSecondFrom))).toBe(limit);
});

test("a report overtakes waiting reads, even when they fill the queue", async () => {
  const { client, sent } = pacedClient({ requestsPerSecond: 1, maxWaiting: 2 });
  const calls = [1, 2, 3].map(() => client.gateways.list());
  await expect(client.gateways.list()).rejects.toMatchObject({
    code: "client_overloaded",
    retryable: true,
  });
  calls.push(client.payments.markPaid({ paymentId: "p", externalTransactionId: "t" }));
  await vi.runAllTimersAsync();
  await Promise.all(calls);
  expect(sent.map(({ url }) => url.split("/").at(-1))).toEqual([
    "list",
    "mark_paid",
    "list",
    "list",
  ]);
});

test("a waiting call can be aborted, and leaves no timer behind", async () => {
  const { client, sent } = pacedClient({ requestsPerSecond: 1 });
  await client.gateways.list();
  const controller = new AbortController();
  const waiting = client.webhookEndpoints.resend({ logId: 1 }, { signal: controller.signal });
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ code: "aborted" });
  expect([sent.length, vi.getTimerCount()]).toEqual([1, 0]);
});

test("a request does not wait for bulk work, and a flood of requests leaves it every other turn", async () => {
  const { client, sent } = pacedClient();
  const bulk = Array.from({ length: 400 }, () => client.webhookEndpoints.list({ lane: "bulk" }));
  await vi.advanceTimersByTimeAsync(1050);
  const askedAt = performance.now();
  for (let calls = 0; calls < 5; calls++) await client.gateways.list();
  expect(performance.now()).toBe(askedAt);

  const flood = Array.from({ length: 400 }, () => client.gateways.list());
  await vi.runAllTimersAsync();
  await Promise.all([...bulk, ...flood]);
  const requests = sent.slice(200, 400).filter(({ url }) => url.includes("gateway")).length;
  expect(requests).toBeGreaterThan(90);
  expect(requests).toBeLessThan(110);
});
