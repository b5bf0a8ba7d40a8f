import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { apiKey, delivery, fixture, receiver, vectors } from "#support/basics";
import { signWebhook } from "../index.ts";

const RUNS = { seed: 20260615, numRuns: 500 };
const samples = Object.entries(vectors.deliveries).map(([file, signature]) => ({
  body: fixture(`deliveries/${file}`),
  headers: { "x-signature": signature, authorization: `Bearer ${apiKey}` },
}));

test("any changed byte is refused", async () => {
  const { webhooks } = receiver({ allowUnsigned: true });
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    fc.nat(),
    fc.integer({ min: 1, max: 255 }),
    async ({ headers, body }, position, flip) => {
      const changed = Buffer.from(body);
      changed[position % changed.length] ^= flip;
      expect((await webhooks.receive({ headers, body: changed })).status).toBe(401);
    },
  );
  await fc.assert(property, RUNS);
});

test("any header value gives a 401, and never a throw", async () => {
  const { webhooks } = receiver({ allowUnsigned: true });
  const { body } = delivery();
  const text = fc.string({ unit: "binary", maxLength: 60 });
  const value = fc.oneof(
    text,
    text.map((token) => `Bearer ${token}`),
    fc.base64String({ minLength: 44, maxLength: 44 }),
    fc.anything(),
  );
  const name = fc.oneof(
    fc.constantFrom("x-signature", "X-Signature", "authorization", "content-length", "get"),
    text,
  );
  const property = fc.asyncProperty(fc.dictionary(name, value), async (headers) => {
    expect(await webhooks.receive({ headers, body })).toEqual({
      status: 401,
      body: "unauthorized",
    });
  });
  await fc.assert(property, RUNS);
});

const CHECKED =
  /^(eventId|eventType|(payment|refund)(\.(paymentId|refundId|gatewayId|totalAmount|refundAmount|currency|status))?)$/;

function pathsIn(value, path = []) {
  if (typeof value !== "object" || value === null) return [];
  const own = Object.keys(value).flatMap((field) => [
    [...path, field],
    ...pathsIn(value[field], [...path, field]),
  ]);
  return Array.isArray(value) ? own : [...own, [...path, "fieldFromTheFuture"]];
}

test("any unknown or null field outside the checked ones is accepted and passed on", async () => {
  const change = fc.constantFrom(...samples).chain(({ body }) => {
    const paths = pathsIn(JSON.parse(body)).filter((path) => !CHECKED.test(path.join(".")));
    return fc.tuple(
      fc.constant(body),
      fc.constantFrom(...paths),
      fc.oneof(fc.constant(null), fc.constant(undefined), fc.jsonValue()),
    );
  });
  const property = fc.asyncProperty(change, async ([original, path, value]) => {
    const data = JSON.parse(original);
    path.slice(0, -1).reduce((inner, field) => inner[field], data)[path.at(-1)] = value;
    const body = JSON.stringify(data);
    const { webhooks } = receiver();
    const listener = vi.fn();
    webhooks.onAny(listener);
    await webhooks.receive({ headers: { "x-signature": signWebhook({ apiKey, body }) }, body });
    expect(JSON.stringify(listener.mock.calls[0]?.[0].data)).toBe(body);
  });
  await fc.assert(property, RUNS);
});
