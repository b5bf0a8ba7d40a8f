import { expect, test } from "vitest";
import { delivery, receiver } from "#support/basics";

const request = (init) =>
  new Request("http://127.0.0.1/hook", { method: "POST", duplex: "half", ...init });

test("answers a delivery in plain text", async () => {
  const response = await receiver().webhooks.fetch(request(delivery()));
  expect([response.status, await response.text()]).toEqual([200, "success"]);
  expect(response.headers.get("content-type")).toMatch(/^text\/plain/);
});

test("stops reading an endless body at the limit", async () => {
  let pulled = 0;
  const body = new ReadableStream({
    pull: (stream) => stream.enqueue(new Uint8Array(100).fill(++pulled)),
  });
  expect((await receiver({ maxBodyBytes: 1000 }).webhooks.fetch(request({ body }))).status).toBe(
    413,
  );
  expect(pulled).toBeLessThan(15);
});

test("tells a used body, a broken one and a missing one apart", async () => {
  const { webhooks } = receiver();
  const used = request(delivery());
  await used.json();
  const broken = request({
    body: new ReadableStream({ pull: (stream) => stream.error(new Error("reset")) }),
  });
  const answers = await Promise.all([used, broken, request()].map(webhooks.fetch));
  expect(answers.map(({ status }) => status)).toEqual([500, 400, 401]);
});
