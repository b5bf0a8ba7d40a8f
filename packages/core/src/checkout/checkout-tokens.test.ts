import { SignJWT, UnsecuredJWT } from "jose";
import { expect, test, vi } from "vitest";
import { fakeTime, MINUTE } from "#support/basics";
import { createCheckoutTokens } from "../index.ts";

const secret = "0123456789abcdef0123456789abcdef";
const next = "fedcba9876543210fedcba9876543210";
const checkout = { paymentId: "pay1", amount: 4900, currency: "EUR" };
const tokens = createCheckoutTokens({ secret });
const codeOf = (token, verifier = tokens) =>
  verifier.verify(token).then(
    () => "valid",
    ({ code }) => code,
  );

test("a URL-safe token carries the checkout and nothing else", async () => {
  const token = await tokens.sign({ ...checkout, user: { email: "a@example.com" } });
  expect(encodeURIComponent(token)).toBe(token);
  expect(Buffer.from(token.split(".")[1], "base64url").toString()).not.toContain("example.com");
  expect(await tokens.verify(token)).toEqual({ ...checkout, expiresAt: expect.any(Date) });
});

test("no character can be changed", async () => {
  const token = await tokens.sign(checkout);
  const altered = [...token].map(
    (was, index) => token.slice(0, index) + (was === "A" ? "B" : "A") + token.slice(index + 1),
  );
  const lastBit = token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
  const codes = await Promise.all(
    [...altered, lastBit, "", undefined, [token]].map((each) => codeOf(each)),
  );
  expect(new Set(codes)).toEqual(new Set(["token_invalid"]));
});

test("another algorithm, no algorithm and another purpose are refused", async () => {
  const claims = { ...checkout, aud: "unibee-kit/checkout", exp: 9_999_999_999 };
  const sign = (payload, alg) =>
    new SignJWT(payload).setProtectedHeader({ alg }).sign(Buffer.from(secret));
  expect(await codeOf(await sign(claims, "HS256"))).toBe("valid");
  const others = [
    await sign(claims, "HS512"),
    new UnsecuredJWT(claims).encode(),
    await sign({ ...claims, aud: "login" }, "HS256"),
    await sign({ ...claims, exp: undefined }, "HS256"),
  ];
  for (const token of others) expect(await codeOf(token)).toBe("token_invalid");
});

test("only a genuine token is called expired, and it still names its checkout", async () => {
  fakeTime({ toFake: ["Date"] });
  const token = await tokens.sign(checkout);
  const forged = await createCheckoutTokens({ secret: next }).sign(checkout);
  vi.advanceTimersByTime(59 * MINUTE);
  expect(await codeOf(token)).toBe("valid");
  vi.advanceTimersByTime(MINUTE);
  await expect(tokens.verify(token)).rejects.toMatchObject({ code: "token_expired", checkout });
  expect(await codeOf(forged)).toBe("token_invalid");
});

test("in a rotation the first secret signs and both verify", async () => {
  const rotating = createCheckoutTokens({ secret: [next, secret] });
  expect(await codeOf(await tokens.sign(checkout), rotating)).toBe("valid");
  expect(await codeOf(await rotating.sign(checkout))).toBe("token_invalid");
});

test.each([
  [undefined, /missing/],
  [[], /empty list/],
  ["short-secret", /too weak/],
  ["a".repeat(64), /too weak/],
  [`ub_test_${secret}`, /UniBee key/],
])("the secret %j is refused", (weak, message) => {
  expect(() => createCheckoutTokens({ secret: weak })).toThrow(message);
});
