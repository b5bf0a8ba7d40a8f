// A route with or without its guard, over users who each have the recorded `add-on` subscription.
import { readFileSync } from "node:fs";
import express from "express";
import { createClient, createSubscriptions, createWebhooks } from "unibee-kit";
import { requireAccess } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { KEY } from "./bodies.ts";
import { serveWithCounters } from "./counters.ts";

const { guarded, users, weigh } = JSON.parse(process.argv[2]);
const story = readFileSync(new URL("../fixtures/stories/add-on.jsonl", import.meta.url), "utf8");
const {
  subscriptions: [row],
  limitStats,
} = JSON.parse(story.trim().split("\n").at(-1));

async function answerAsRecorded(_url, { body }) {
  const { externalUserId = "" } = JSON.parse(body ?? "{}");
  const id = 1e9 + Number(externalUserId.slice(5));
  const subscription = {
    ...row.subscription,
    userId: id,
    currentPeriodEnd: Math.floor(Date.now() / 1000) + 86_400,
  };
  const data = {
    subscriptions: [{ ...row, subscription, user: { id, externalUserId } }],
    userMetric: { limitStats },
  };
  return { status: 200, headers: new Map(), text: async () => JSON.stringify({ code: 0, data }) };
}
const client = createClient({ apiKey: KEY, fetch: answerAsRecorded, requestsPerSecond: Infinity });
const subscriptions = createSubscriptions({
  client,
  webhooks: createWebhooks({ apiKey: KEY, store: memoryStore() }),
});

const heapUsed = () => globalThis.gc?.() ?? process.memoryUsage().heapUsed;
await subscriptions.sync("user-0");
const before = heapUsed();
for (let nth = 0; nth < users; nth++) await subscriptions.sync(`user-${nth}`);

if (weigh) {
  const bytes = (heapUsed() - before) / users;
  if (!(await subscriptions.access("user-1")).active) throw new Error("A user has no access");
  process.send(bytes);
} else {
  const guards = guarded
    ? [requireAccess(subscriptions, { user: ({ headers }) => headers["x-user"] })]
    : [];
  await serveWithCounters((count) =>
    express().get("/reports", ...guards, (_, response) => count() ?? response.send("reports")),
  );
}
