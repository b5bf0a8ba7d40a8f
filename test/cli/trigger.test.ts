import { spawnSync } from "node:child_process";
import { webhookMiddleware } from "unibee-kit/express";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { apiKey, listen, receiver } from "../support/basics.ts";
import { freePort } from "../support/net.ts";
import { cliPath, runCli } from "../support/programs.ts";

const env = { UNIBEE_API_KEY: apiKey };

async function app() {
  const { webhooks } = receiver();
  const received = [];
  webhooks.onAny(({ data }) => received.push(data));
  const to = await listen(webhookMiddleware(webhooks));
  return {
    received,
    to,
    trigger: (args, ...rest) => runCli(["trigger", ...args, "--to", to], ...rest),
  };
}

test("--help and --version", async () => {
  expect(await runCli(["--version"])).toMatchObject({ code: 0, stdout: `${manifest.version}\n` });
  expect(await runCli(["doctor", "--help"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("UNIBEE_API_KEY"),
  });
});

test("sends a signed event with the file's and the flags' fields", async () => {
  const { trigger, received } = await app();
  const sets = [
    "invoiceId=123",
    "totalAmount=900",
    "lines[0].name=a=b",
    "metadata.plan.seats=3",
    "subscription=null",
  ];
  const { code, stdout, stderr } = await trigger(
    ["invoice.paid", "--json", "--data", "d.json", ...sets.flatMap((set) => ["--set", set])],
    env,
    {
      "d.json": '{"currency":"USD","totalAmount":1}',
    },
  );
  expect([code, stderr]).toEqual([0, ""]);
  expect(received).toMatchObject([
    {
      invoiceId: "123",
      totalAmount: 900,
      currency: "USD",
      lines: [{ name: "a=b" }],
      metadata: { plan: { seats: 3 } },
      subscription: null,
    },
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    acknowledged: true,
    status: 200,
    eventId: received[0].eventId,
  });
});

test.each([
  [200, "success\n", /newline/],
  [200, "\uFEFFsuccess", /invisible/],
  [200, '{"ok":true}', /JSON \{"ok":true\}/],
  [204, "", /HTTP 204, not 200[\s\S]*status 200/],
  [401, "no", /same UNIBEE_API_KEY/],
  [
    200,
    `\u001b]0;title\u0007\u009b2J\u202e${apiKey}`,
    /the text \]0;title2J\[redacted\], not success/,
  ],
])("says why %i %j is no acknowledgement", async (status, body, reason) => {
  const to = await listen((_, response) => response.writeHead(status).end(body));
  const { code, stdout } = await runCli(["trigger", "invoice.paid", "--to", to], {
    ...env,
    FORCE_COLOR: "1",
  });
  expect([code, stdout]).toEqual([1, expect.stringMatching(reason)]);
  expect(stdout).not.toContain("\u001b");
});

test("an app that is down or silent is exit code 3", async () => {
  const down = await runCli(
    ["trigger", "invoice.paid", "--to", `http://127.0.0.1:${await freePort()}`],
    env,
  );
  expect(down).toMatchObject({ code: 3, stdout: expect.stringContaining("ECONNREFUSED") });
  const silent = await runCli(
    ["trigger", "invoice.paid", "--timeout", "50ms", "--to", await listen(() => {})],
    env,
  );
  expect(silent).toMatchObject({ code: 3, stdout: expect.stringContaining("within 50 ms") });
});

test.each([
  [["invoice.payed"], /Did you mean "invoice.paid"/],
  [["invoice.paid", "--set", "totalAmount"], /must look like/],
  [["invoice.paid", "--set", "__proto__.x=1"], /must look like/],
  [["invoice.paid", "--set", "totalAmount=9,00"], /takes a number/],
  [["invoice.paid", "--data", "none.json"], /no such file/],
  [["invoice.paid", `--api-key=${apiKey}`], /unknown option '--api-key'/],
])("wrong usage %j is exit code 2, and sends nothing", async (args, message) => {
  const { trigger, received } = await app();
  const { code, stderr } = await trigger(args, env);
  expect([code, stderr, received]).toEqual([2, expect.stringMatching(message), []]);
  expect(stderr).not.toContain(apiKey);
});

test.runIf(process.platform === "linux")("a terminal gets colour", () => {
  // util-linux's `script` supplies the terminal.
  const command = `"${process.execPath}" "${cliPath}" logs --dotenv none`;
  const { stdout } = spawnSync("script", ["-qc", command, "/dev/null"], {
    env: { PATH: process.env.PATH },
  });
  expect(String(stdout)).toContain("\u001b[31merror:");
});

const SAVED_AS = {
  "UTF-8": (text) => text,
  "UTF-8 with a BOM and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "UTF-16 LE": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a BOM": (text) => Buffer.from(text, "utf16le"),
};

describe("files", () => {
  test.each(Object.entries(SAVED_AS))("saved as %s read the same", async (_, save) => {
    const { trigger, received } = await app();
    const files = {
      ".env": save(`UNIBEE_API_KEY=${apiKey}\n# Zoë\n`),
      "d.json": save('{\n"firstName": "Zoë 株"\n}\n'),
    };
    expect((await trigger(["user.created", "--data", "d.json"], {}, files)).code).toBe(0);
    expect(received[0].firstName).toBe("Zoë 株");
  });

  test.each([
    `export UNIBEE_API_KEY="${apiKey}"`,
    `UNIBEE_API_KEY = '${apiKey}' # sandbox`,
    `UNIBEE_API_KEY=${apiKey} \r\n`,
  ])(".env line %# works", async (line) => {
    expect((await (await app()).trigger(["user.created"], {}, { ".env": line })).code).toBe(0);
  });

  test("the environment wins over .env", async () => {
    expect(
      (await (await app()).trigger(["user.created"], env, { ".env": "UNIBEE_API_KEY=ub_old" }))
        .code,
    ).toBe(0);
  });

  test.each([
    [{ ".env": "# UNIBEE_API_KEY=x" }, /UNIBEE_API_KEY is not set/],
    [{ ".env": `A=1\nUNIBEE_API_KEY=“${apiKey}”` }, /Line 2 of .env.*straight quotes/],
    [{ ".env": `"UNIBEE_API_KEY=${apiKey}"` }, /Line 1 of .env/],
    [{ ".env": `$env:UNIBEE_API_KEY="${apiKey}"` }, /Line 1 of .env/],
    [{ "d.json": Buffer.from('{"firstName":"Zoë"}', "latin1") }, /Save it as UTF-8/],
    [{ "d.json": '{\n"a": 1,\n}' }, /line 3.*trailing commas/],
    [{ "d.json": '{"id": 12345678901234567890}' }, /too large/],
    [{ "d.json": "[]" }, /one JSON object/],
    [{ "d.json": '{"eventType":"invoice.paid"}' }, /has the eventType invoice.paid/],
  ])("a file that cannot be read names its cause: %#", async (files, message) => {
    const { trigger } = await app();
    const { code, stderr } = await trigger(
      ["user.created", "--data", "d.json"],
      {},
      { ".env": `UNIBEE_API_KEY=${apiKey}`, "d.json": "{}", ...files },
    );
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toContain(apiKey);
  });
});

test.each([
  ['{"totalAmount":"19,00"}', "totalAmount takes a number"],
  ['{"invoiceId":81}', "invoiceId takes text in quotes"],
  ['{"lines":[{},{"quantity":"2"}]}', "lines.1.quantity takes a number"],
  ['{"payment":[]}', "payment takes an object"],
])("--data %s is refused, as --set would be", async (data, message) => {
  const args = ["trigger", "invoice.paid", "--to", "http://127.0.0.1:9", "--data", "d.json"];
  expect(await runCli(args, { UNIBEE_API_KEY: apiKey }, { "d.json": data })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
