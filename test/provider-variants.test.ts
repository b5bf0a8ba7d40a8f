// The suite must not fail right handlers for a provider that is unlike those of the recipes.
import { expect, test } from "vitest";
import { MINUTE } from "./support/basics.ts";
import { mollieOnLoopback } from "./support/mollie-on-loopback.ts";
import { skipsOf } from "./support/provider-app.ts";

test("a provider with no keys passes with a lookup and idempotencyWindowMs: 0", async () => {
  const skips = await skipsOf(async () => {
    const provider = await mollieOnLoopback({ keysLastMs: 0 });
    return { ...provider, handlers: { ...provider.handlers, idempotencyWindowMs: 0 } };
  });
  expect(Object.values(skips).filter(Boolean)).toEqual(
    Array(4).fill("idempotencyWindowMs is 0, so no key is relied on"),
  );
});

test("a provider that decides every payment later passes", async () => {
  const skips = await skipsOf(() => mollieOnLoopback({ decidesLater: true }));
  expect(Object.values(skips).filter(Boolean)).toEqual([]);
});

test("right handlers with no lookups fail no rule", async () => {
  const skips = await skipsOf(async () => {
    const provider = await mollieOnLoopback();
    const { charge, refund } = provider.handlers;
    return { ...provider, handlers: { charge, refund, idempotencyWindowMs: 55 * MINUTE } };
  });
  const reasons = new Set(Object.values(skips).filter(Boolean));
  expect([...reasons]).toEqual(["it needs lookup", "it needs lookupRefund"]);
});
