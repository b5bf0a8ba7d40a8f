import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { delivery, receiver } from "#support/basics";

test("it emits once an event is handled, and not for a failure or a duplicate", async () => {
  const { webhooks } = receiver();
  const [heard, request] = [vi.fn(), delivery()];
  webhooks.on("invoice.paid", vi.fn().mockRejectedValueOnce(new Error("a bug")));
  webhooks.emitter.on("invoice.paid", heard);
  const counts = [];
  for (let tries = 0; tries < 3; tries++)
    counts.push(await webhooks.receive(request).then(() => heard.mock.calls.length));
  expect(counts).toEqual([0, 1, 1]);
});

test("a listener counts for eventTypes and deduplication, until it has gone", async () => {
  const { webhooks } = receiver();
  const [results, request] = [[], delivery()];
  webhooks.emitter.on("outcome", ({ result }) => results.push(result));
  const waiting = once(webhooks.emitter, "invoice.paid");
  expect(webhooks.eventTypes()).toEqual(["invoice.paid"]);
  await webhooks.receive(request);
  expect([(await waiting)[0].type, webhooks.eventTypes()]).toEqual(["invoice.paid", []]);

  const listener = vi.fn();
  webhooks.emitter.on("invoice.paid", listener);
  await webhooks.receive(request);
  webhooks.emitter.off("invoice.paid", listener);
  await webhooks.receive(delivery());
  expect([results, listener.mock.calls]).toEqual([["handled", "duplicate", "ignored"], []]);
});

test("a throw or a rejection changes nothing, and the next listener still hears", async () => {
  const { webhooks, logger } = receiver();
  const last = vi.fn();
  webhooks.emitter
    .on("invoice.paid", () => JSON.parse("{"))
    .on("invoice.paid", () => Promise.reject(new Error("a bug")))
    .on("invoice.paid", last);
  expect((await webhooks.receive(delivery())).status).toBe(200);
  expect([last.mock.calls.length, logger.lines.length]).toEqual([1, 1]);
});

test("it is not taken to move money", async () => {
  const { webhooks, logger } = receiver();
  webhooks.emitter.on("payment.created", () => {});
  await webhooks.receive(delivery("payment.created"));
  expect(logger.text()).toContain("nothing here takes");
});

test("a misspelt type is refused", () => {
  expect(() => receiver().webhooks.emitter.on("invoice.payed", () => {})).toThrow("invoice.paid");
});
