// An app whose users each have the recorded `add-on` subscription, with UniBee answered in the process.
import { readFileSync } from "node:fs";
import { createClient, createMeter, createSubscriptions, createWebhooks } from "unibee-kit";
import { KEY } from "./bodies.ts";

const story = readFileSync(new URL("../fixtures/stories/add-on.jsonl", import.meta.url), "utf8");
const [row] = JSON.parse(story.trim().split("\n").at(-1)).subscriptions;
const currentPeriodEnd = Math.floor(Date.now() / 1000) + 86_400;

async function answerAsRecorded(_url, { body }) {
  const { externalUserId = "" } = JSON.parse(body ?? "{}");
  const id = 1e9 + Number(externalUserId.slice(5));
  const subscription = { ...row.subscription, userId: id, currentPeriodEnd };
  const data = {
    subscriptions: [{ ...row, subscription, user: { id, externalUserId } }],
    userMetric: {
      subscription,
      limitStats: [{ metricLimit: { code: "tokens", TotalLimit: 1e12 } }],
    },
    merchantMetrics: [{ id: 1, code: "tokens", aggregationType: 5, type: 1 }],
  };
  return { status: 200, headers: new Map(), text: async () => JSON.stringify({ code: 0, data }) };
}

/** Sending is left out: it is bound by UniBee's rate limit, and is off the request's path. */
export function recordedApp(store) {
  const client = createClient({
    apiKey: KEY,
    fetch: answerAsRecorded,
    requestsPerSecond: Infinity,
  });
  const webhooks = createWebhooks({ apiKey: KEY, store });
  const subscriptions = createSubscriptions({ client, webhooks });
  return { subscriptions, meter: createMeter({ client, webhooks, subscriptions, flushMs: 1e9 }) };
}
