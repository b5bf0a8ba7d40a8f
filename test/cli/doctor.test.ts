import { createHmac } from "node:crypto";
import express from "express";
import { webhookMiddleware } from "unibee-kit/express";
import { expect, test, vi } from "vitest";
import { apiKey, listen, MINUTE, receiver, simulator } from "../support/basics.ts";
import { gatewayLoop } from "../support/loop.ts";
import { freePort } from "../support/net.ts";
import { envFor, runCli, startExample } from "../support/programs.ts";

async function doctor(to, env = { UNIBEE_API_KEY: apiKey }, args = []) {
  const { code, stdout } = await runCli(["doctor", "--json", "--to", to, ...args], env);
  const { findings } = JSON.parse(stdout);
  for (const { level, fix } of findings) expect(level === "ok" || fix.length > 10).toBe(true);
  const at = (wanted) => findings.filter(({ level }) => level === wanted).map(({ check }) => check);
  return { code, failed: at("fail"), warned: at("warn"), stdout };
}

test.each(["express", "koa"])("passes the %s example, and sets nothing off in it", async (name) => {
  const unibee = await simulator();
  const { url, output } = await startExample(name, envFor(unibee));
  unibee.addEndpoint(url);
  expect(await doctor(url, envFor(unibee))).toMatchObject({
    code: 0,
    failed: [],
    warned: ["resend"],
  });
  expect(output.stdout).toBe(`Listening on ${url}\n`);
  expect(unibee.calls.filter(({ method }) => method !== "GET")).toEqual([]);
  expect((await runCli(["doctor", "--to", url], envFor(unibee))).stdout).toMatch(
    /fix: .*allowUnsigned[\s\S]*9 ok, 1 to consider, 0 failed/,
  );
});

const matches = (request, text) =>
  request.get("x-signature") === createHmac("sha256", apiKey).update(text).digest("base64");
const verdict = (response, authentic) =>
  authentic ? response.send("success") : response.sendStatus(401);

test.each([
  [
    "answers JSON",
    (req, res) => (matches(req, req.body) ? res.json({ received: true }) : res.sendStatus(401)),
    "acknowledgement",
    "JSON",
  ],
  ["checks no signature", (_, res) => res.send("success"), "forgery", "forged signature"],
  [
    "checks only the Bearer",
    (req, res) => verdict(res, req.get("authorization") === `Bearer ${apiKey}`),
    "forgery",
    "forged signature",
  ],
  [
    "checks a signature only if there is one",
    (req, res) => verdict(res, !req.get("x-signature") || matches(req, req.body)),
    "forgery",
    "no signature and no key",
  ],
  [
    "verifies re-serialised JSON",
    (req, res) => verdict(res, matches(req, JSON.stringify(JSON.parse(req.body)))),
    "raw-body",
    "re-serialised",
  ],
  ["redirects", (_, res) => res.redirect(308, "/webhooks/"), "redirect", "/webhooks/"],
  ["has another key", (_, res) => verdict(res, false), "acknowledgement", "same UNIBEE_API_KEY"],
])("names the fault of a receiver that %s", async (_, handler, check, words) => {
  const to = await listen(express().use(express.raw({ type: "*/*" }), handler));
  expect(await doctor(to)).toMatchObject({
    code: 1,
    failed: [check],
    stdout: expect.stringContaining(words),
  });
});

test("has nothing to add to a receiver that takes Resends, and sends a real type on request", async () => {
  const { webhooks } = receiver({ allowUnsigned: true });
  const listener = vi.fn();
  webhooks.on("user.updated", listener);
  const to = await listen(webhookMiddleware(webhooks));
  expect(await doctor(to)).toMatchObject({ code: 0, failed: [], warned: [] });
  expect(listener).not.toHaveBeenCalled();
  expect(await doctor(to, undefined, ["--event", "user.updated"])).toMatchObject({
    code: 0,
    warned: [],
  });
  expect(listener).toHaveBeenCalledTimes(3);
});

test("an endpoint that is down is exit code 3", async () => {
  expect(await doctor(`http://127.0.0.1:${await freePort()}`)).toMatchObject({
    code: 3,
    failed: ["reachable"],
  });
});

test("finds a wrong key, a missing registration and a server with no External Gateway", async () => {
  const to = await listen(webhookMiddleware(receiver({ allowUnsigned: true }).webhooks));
  const envWith = async (options) => ({
    ...envFor(await simulator(options)),
    UNIBEE_API_KEY: apiKey,
  });
  expect(await doctor(to, await envWith())).toMatchObject({ code: 1, failed: ["api-key"] });
  expect(await doctor(to, await envWith({ apiKey, dialect: "1.8" }))).toMatchObject({
    failed: ["registration"],
    warned: ["gateway"],
  });
});

test("finds missing events and lost deliveries", async () => {
  const { unibee, client, network } = await gatewayLoop({ events: ["payment.created"] });
  network.up = false;
  await unibee.renewal();
  await unibee.advance(30 * MINUTE);
  network.up = true;
  const [{ webhookUrl }] = (await client.webhookEndpoints.list()).endpointList;
  const result = await doctor(webhookUrl, envFor(unibee));
  expect(result).toMatchObject({ code: 0, warned: ["events", "deliveries"] });
  expect(result.stdout).toMatch(/refund\.created.*recover --since/);
});
