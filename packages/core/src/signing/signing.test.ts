import { describe, expect, test } from "vitest";
import { apiKey, fixture, receiver, vectors } from "#support/basics";
import { createClient, signGatewayCall, signWebhook, verifyWebhook } from "../index.ts";

test.each(Object.entries(vectors.deliveries))("the known signature of %s", (file, signature) => {
  const body = fixture(`deliveries/${file}`);
  expect(signWebhook({ apiKey, body })).toBe(signature);
  expect(verifyWebhook({ apiKey, body: body.toString(), signature })).toBe(true);
  expect(verifyWebhook({ apiKey: ["ub_other", apiKey], body, signature })).toBe(true);
  expect(verifyWebhook({ apiKey: "ub_other", body, signature })).toBe(false);
});

test.each(vectors.gatewayCalls)(
  "the known signature of $id|$externalId",
  ({ signature, ...call }) => {
    expect(signGatewayCall({ gatewayKey: vectors.gatewayKey, ...call })).toBe(signature);
  },
);

test("another spelling of the right signature is refused", () => {
  const right = signWebhook({ apiKey, body: "{}" });
  const hex = Buffer.from(right, "base64").toString("hex");
  for (const signature of [
    right.slice(0, -1),
    `${right}=`,
    `${right}\n`,
    hex,
    "",
    undefined,
    [right],
  ]) {
    expect(verifyWebhook({ apiKey, body: "{}", signature })).toBe(false);
  }
});

describe.each([
  ["createWebhooks", (key) => receiver({ apiKey: key })],
  ["createClient", (key) => createClient({ apiKey: key })],
])("%s refuses a bad key at start-up", (_, create) => {
  test.each([
    [undefined, /missing or empty/],
    ["", /missing or empty/],
    [[], /empty list/],
    [["ub_hidden", undefined], /apiKey\[1\] is missing/],
    ["ub_hidden\n", /whitespace/],
    ["Bearer ub_hidden", /whitespace/],
    ['"ub_hidden"', /quotes/],
    ["ub_hidden\u200b", /characters/],
    ["ubwk_hidden", /webhook secret/],
    [42, /must be a string/],
  ])("%j", (key, message) => {
    expect(() => create(key)).toThrow(message);
    expect(() => create(key)).toThrow(
      expect.objectContaining({
        code: "invalid_config",
        message: expect.not.stringContaining("hidden"),
      }),
    );
  });
});
