import { createClient } from "unibee-kit";
import { expect, test } from "vitest";
import { apiKey, listen, MINUTE, simulator } from "../support/basics.ts";
import { freePort } from "../support/net.ts";
import { outputMatching } from "../support/processes.ts";
import { envFor, runCli, startCli, startExample } from "../support/programs.ts";

test("logs and recover bring back what an outage lost, through the example app", async () => {
  const unibee = await simulator({ startTime: Date.now() - 60 * MINUTE });
  const [env, PORT] = [envFor(unibee), await freePort()];
  const to = `http://127.0.0.1:${PORT}/webhooks/unibee`;
  unibee.addEndpoint(to, ["payment.created"]);
  const lost = [await unibee.renewal(), await unibee.renewal()];
  await unibee.advance(30 * MINUTE);
  const statuses = () => lost.map(({ paymentId }) => unibee.getPayment(paymentId).status);
  const recover = (...args) => runCli(["recover", "--since", "2h", "--to", to, ...args], env);
  const rows = async (...args) =>
    JSON.parse((await runCli(["logs", "--json", ...args], env)).stdout);
  expect(await recover()).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("0 recovered, 2 failed"),
  });

  await startExample("express", { ...env, PORT });
  await unibee.renewal();
  expect(await rows("--limit", "2")).toMatchObject([
    { acknowledged: true },
    { acknowledged: false, attempt: 8, type: "payment.created" },
  ]);
  expect([
    (await rows("--failed")).length,
    (await rows("--failed", "--since", "35m")).length,
  ]).toEqual([16, 2]);

  expect(await recover("--dry-run")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/(would send.*\n){2}17 log rows/),
  });
  expect(statuses()).toEqual([10, 10]);
  const { code, stdout, stderr } = await recover("--json");
  const events = unibee.deliveries.slice(0, 2).map(({ eventId }) => ({ eventId }));
  expect([code, stderr, JSON.parse(stdout)]).toMatchObject([
    0,
    "",
    { recovered: 2, failed: 0, events },
  ]);
  expect(statuses()).toEqual([20, 20]);
});

test("text from UniBee's log is printed without control characters or keys", async () => {
  const webhookUrl = await listen((_, response) =>
    response.end(`\u001b[2J\u009b31m\r\nfake row ${apiKey}`),
  );
  const unibee = await simulator({ apiKey, webhookUrl });
  await unibee.emit("user.updated");
  for (const args of [[], ["--json"]]) {
    expect((await runCli(["logs", ...args], envFor(unibee))).stdout).toMatch(
      /^[ -~]*\[2J31m fake row \[redacted\][ -~]*\n$/,
    );
  }
});

test("says which setting is missing or wrong", async () => {
  const unibee = await simulator({ webhookUrl: "http://127.0.0.1:9/a" });
  unibee.addEndpoint("http://127.0.0.1:9/b");
  const env = envFor(unibee);
  const recover = (since) => ["recover", "--to", "http://127.0.0.1:9/a", "--since", since];
  for (const [args, settings, code, words] of [
    [["logs"], { UNIBEE_API_KEY: apiKey }, 2, "UNIBEE_BASE_URL"],
    [["logs", "--base-url", unibee.url], { UNIBEE_API_KEY: apiKey }, 3, "Check apiKey"],
    [["logs"], env, 2, "--endpoint"],
    [["logs", "--endpoint", "2"], env, 0, ""],
    [recover("2"), env, 2, "such as 90m"],
    [recover("2026-06-15T08:00:00"), env, 2, "08:00:00Z"],
    [recover("61d"), env, 2, "60d at most"],
    [["simulate", "--to", "localhost:3000"], env, 2, "whole http(s) URL"],
    [["simulate", "--to", unibee.url, "--port", new URL(unibee.url).port], env, 2, "--port"],
  ]) {
    expect(await runCli(args, settings)).toMatchObject({
      code,
      stderr: expect.stringContaining(words),
    });
  }
});

test("simulate sells the plans of a file, renews them a month on, and names a mistake in one", async () => {
  const to = await listen((request, response) =>
    request.resume().on("end", () => response.end("success")),
  );
  function simulate(plan) {
    const files = {
      "plans.json": `\uFEFF${JSON.stringify([{ id: 7, planName: "Pro", ...plan }])}\r\n`,
    };
    const args = ["simulate", "--json", "--port", "0", "--to", to, "--plans", "plans.json"];
    return startCli(args, { UNIBEE_API_KEY: "ub_test_local", UNIBEE_GATEWAY_KEY: "local" }, files);
  }
  expect(await simulate({ amount: 19.99, limit: {} }).ended).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/plans\.0\.amount: must be a whole number of cents.*"limit"/),
  });

  const { child, output } = simulate({ amount: 1999 });
  await expect.poll(() => output.stdout).toContain("listening");
  const client = createClient({
    apiKey: "ub_test_local",
    baseUrl: JSON.parse(output.stdout.split("\n")[0]).url,
  });
  const { invoiceId } = await client.subscriptions.create({
    planId: 7,
    email: "u1@example.com",
    gatewayId: 25,
  });
  child.stdin.write(`pay ${invoiceId}\nskip 1 month\n`);
  await expect.poll(() => output.stdout).toContain('"ok":"skip"');
  expect((await client.request({ path: "invoice/list" })).invoices).toMatchObject([
    { status: 2, totalAmount: 1999 },
    { status: 3, totalAmount: 1999 },
  ]);

  child.stdin.write("subscribe\nsubscribe PRO\nsubscribe Team\n");
  await expect.poll(() => output.stderr).toContain("The plans: Pro.");
  const { subscriptions } = await client.request({ path: "subscription/list" });
  expect(
    subscriptions.map(({ subscription }) => [subscription.planId, subscription.amount]),
  ).toEqual(Array(3).fill([7, 1999]));
});

test("simulate's commands follow an invoice that UniBee has replaced, and name what they lack", async () => {
  const to = await listen((_, response) => response.end("success"));
  const { child, ended } = startCli(["simulate", "--port", "0", "--to", to], {
    UNIBEE_API_KEY: "ub_test_local",
    UNIBEE_GATEWAY_KEY: "local-gateway-key",
  });
  child.stdin.end("renewal\nskip 5h\nopen\npay\nrefund\nskip\nfault none\nquit\n");
  const { stdout, stderr } = await ended;
  expect(stdout).toMatch(/invoice.failed[\s\S]*^ok pay$[\s\S]*^refundId ref/m);
  expect(stderr).toMatch(/^error: skip needs a duration.*\nerror: fault needs one of these.*\n$/);
});

test("simulate plays typed scenarios against the example app, with a live log", async () => {
  const [keys, PORT] = [
    { UNIBEE_API_KEY: apiKey, UNIBEE_GATEWAY_KEY: "local-gateway-key" },
    await freePort(),
  ];
  const { child, ended } = startCli(
    ["simulate", "--port", "0", "--to", `http://127.0.0.1:${PORT}/webhooks/unibee`],
    keys,
  );
  const [, UNIBEE_BASE_URL] = await outputMatching(child, /UNIBEE_BASE_URL=(\S+)\n/);
  await startExample("koa", { ...keys, UNIBEE_BASE_URL, PORT });

  child.stdin.end("nonsense\nhelp\nfault lostAnswer\nrenewal 900\nrefund\nskip 30m\nquit\n");
  const { code, stdout, stderr } = await ended;
  expect(stdout).toMatch(
    /answer dropped[\s\S]*mark_paid ok[\s\S]*invoice.paid acknowledged[\s\S]*status 20[\s\S]*mark_success ok/,
  );
  expect(stdout.match(/^ {2}quit$/gm)).toHaveLength(2);
  expect([code, stderr]).toEqual([0, expect.stringContaining("renewal [amount]")]);
  expect(stdout).not.toMatch(new RegExp(Object.values(keys).join("|")));
});
