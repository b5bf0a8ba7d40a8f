// Deliveries recorded from UniBee's public server, sent again with their own headers and bytes.
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import express from "express";
import Koa from "koa";
import { webhookMiddleware as forExpress } from "unibee-kit/express";
import { webhookMiddleware as forKoa } from "unibee-kit/koa";
import { expect, test } from "vitest";
import { fixtureLines, listen, receiver } from "./support/basics.ts";

const recorded = fixtureLines("on-the-wire.jsonl");
const apiKey = recorded[0].headers.authorization.replace("Bearer ", "");

async function post(url, { headers, body }) {
  const [response] = await once(request(url, { method: "POST", headers }).end(body), "response");
  return `${response.statusCode} ${await text(response)}`;
}

test.each([
  ["Express", (webhooks) => express().post("/", forExpress(webhooks))],
  ["Koa", (webhooks) => new Koa().use(forKoa(webhooks)).callback()],
])("%s takes all 30, and none with a byte changed", async (_, mount) => {
  const { webhooks } = receiver({ apiKey });
  const heard = [];
  webhooks.onAny(({ data }) => heard.push(data));
  const url = await listen(mount(webhooks));

  for (const { headers, body } of recorded) {
    const altered = body.replace('"eventId":"ev', '"eventId":"EV');
    expect(await post(url, { headers, body: altered })).toBe("401 unauthorized");
    expect(await post(url, { headers, body })).toBe("200 success");
  }
  expect(heard).toEqual(recorded.map(({ body }) => JSON.parse(body)));
  expect(new Set(heard.map(({ eventType }) => eventType)).size).toBe(30);
});
