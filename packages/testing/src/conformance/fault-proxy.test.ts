import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "#support/basics";
import { serve } from "#support/net";
import { createFaultProxy } from "./fault-proxy.ts";

async function setUp(options) {
  const calls = [];
  const target = await listen(async (incoming, response) => {
    const { method, url, headers } = incoming;
    calls.push({ method, url, headers, body: String(Buffer.concat(await incoming.toArray())) });
    response.writeHead(402, { "request-id": "r1" }).end("declined");
  });
  const proxy = await createFaultProxy({ target, ...options });
  onTestFinished(proxy.close);
  const send = (method, body) =>
    fetch(proxy.url, { method, body }).then(
      ({ status }) => status,
      () => "broken",
    );
  return { proxy, target, calls, send };
}

test("a call and its answer pass unchanged, under the target's host", async () => {
  const { proxy, target, calls } = await setUp();
  const init = { method: "POST", headers: { "idempotency-key": "k1" }, body: "größe=1" };
  const response = await fetch(`${proxy.url}/v1/charges?expand=all`, init);
  expect([response.status, response.headers.get("request-id"), await response.text()]).toEqual([
    402,
    "r1",
    "declined",
  ]);
  const headers = { "idempotency-key": "k1", host: new URL(target).host };
  expect(calls).toMatchObject([{ url: "/v1/charges?expand=all", headers, body: "größe=1" }]);
});

test("loseNextAnswer lets reads pass, and breaks one write after it has arrived", async () => {
  const { proxy, calls, send } = await setUp();
  proxy.loseNextAnswer();
  expect([await send("GET"), await send("POST"), await send("POST")]).toEqual([402, "broken", 402]);
  expect(calls).toHaveLength(3);
});

test("failNextCall breaks as many calls as it was asked to, and none of them arrives", async () => {
  const { proxy, calls, send } = await setUp();
  proxy.failNextCall();
  proxy.failNextCall();
  expect([await send("GET"), await send("POST"), await send("PUT")]).toEqual([
    "broken",
    "broken",
    402,
  ]);
  expect(calls).toMatchObject([{ method: "PUT" }]);
});

test("isWrite tells the writes of an API that posts everything", async () => {
  const { proxy, send } = await setUp({ isWrite: ({ body }) => body.startsWith("mutation") });
  proxy.loseNextAnswer();
  expect([await send("POST", "query"), await send("POST", "mutation")]).toEqual([402, "broken"]);
});

test("a request that names another server still goes to the target", async () => {
  const [{ proxy, calls }, other] = [await setUp(), await setUp()];
  const [response] = await once(request(proxy.url, { path: `${other.target}/` }).end(), "response");
  response.resume();
  expect([calls.length, other.calls.length]).toEqual([1, 0]);
});

test("a target that drops the call breaks it for the caller too", async () => {
  const dropping = await serve((_request, response) => response.destroy());
  onTestFinished(dropping.close);
  const { send } = await setUp({ target: dropping.url });
  expect(await send("GET")).toBe("broken");
});

test.each([
  undefined,
  "127.0.0.1:4010",
  "ftp://127.0.0.1",
  "http://127.0.0.1/v2",
  "http://u:secret@127.0.0.1",
])("the target %s is refused", async (target) => {
  const error = await createFaultProxy({ target }).catch((thrown) => thrown);
  expect(error.message).toMatch(/target must be an http\(s\) origin/);
  expect(error.message).not.toContain("secret");
});
