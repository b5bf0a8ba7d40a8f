// A stand-in for UniBee that is cheap enough for tens of thousands of subscribers. It answers in
// this process, and `user-0`, `user-1` and so on each have one subscription that limits `tokens`.
import { createClient, createMeter, createSubscriptions, createWebhooks } from "unibee-kit";

const API_KEY = "k".repeat(32);
const FIRST_USER_ID = 1000;
const TOKENS = { id: 1, code: "tokens", aggregationType: 5, type: 1 };
const PLAN = { id: 1, planName: "Pro", metricLimits: [{ metricId: 1, metricLimit: 1e12 }] };

export function manyUsers(users, { latencyMs = 0 } = {}) {
  const start = Math.floor(Date.now() / 1000);
  const used = new Array(users).fill(0);
  const cancelled = new Set();
  const eventIds = new Set();

  const subscriptionOf = (nth) => ({
    subscriptionId: `sub${String(nth).padStart(20, "0")}`,
    userId: FIRST_USER_ID + nth,
    planId: PLAN.id,
    status: cancelled.has(nth) ? 4 : 2,
    currentPeriodStart: start,
    currentPeriodEnd: start + 30 * 86_400,
  });
  const rowOf = (nth) => ({
    subscription: subscriptionOf(nth),
    plan: PLAN,
    user: { id: FIRST_USER_ID + nth, externalUserId: `user-${nth}` },
  });

  const routes = {
    "subscription/list"({ externalUserId, page = 0, count = 100 }) {
      if (externalUserId) {
        const nth = Number(externalUserId.slice("user-".length));
        return cancelled.has(nth) ? { total: 0 } : { subscriptions: [rowOf(nth)], total: 1 };
      }
      const length = Math.max(0, Math.min(count, users - page * count));
      const subscriptions = Array.from({ length }, (_, row) => rowOf(page * count + row));
      return { subscriptions, total: users };
    },
    "subscription/detail": ({ subscriptionId }) => rowOf(Number(subscriptionId.slice(3))),
    "metric/user/metric"({ userId }) {
      const nth = userId - FIRST_USER_ID;
      const stat = { metricLimit: { ...TOKENS, TotalLimit: 1e12 }, CurrentUsedValue: used[nth] };
      return { userMetric: { subscription: subscriptionOf(nth), limitStats: [stat] } };
    },
    "metric/event/new"({ userId, externalEventId, aggregationValue }) {
      if (!eventIds.has(externalEventId)) used[userId - FIRST_USER_ID] += aggregationValue;
      eventIds.add(externalEventId);
      return { merchantMetricEvent: { externalEventId } };
    },
    "metric/list": () => ({ merchantMetrics: [TOKENS], total: 1 }),
    "product/list": () => ({ products: [{ id: 0 }], total: 1 }),
    "plan/list": () => ({ plans: [{ plan: PLAN }], total: 1 }),
  };

  function fetchAfter(delayMs) {
    return async (address, { body }) => {
      if (delayMs > 0) await new Promise((resolve) => setTimeout(resolve, delayMs));
      const url = new URL(address);
      const given = body ? JSON.parse(body) : Object.fromEntries(url.searchParams);
      const data = routes[url.pathname.replace("/merchant/", "")]?.(given) ?? {};
      const text = JSON.stringify({ code: 0, data });
      return { status: 200, headers: new Map(), text: async () => text };
    };
  }

  function server(store, clientOptions, { flushMs, logger } = {}) {
    const baseUrl = "http://127.0.0.1";
    const client = createClient({ apiKey: API_KEY, baseUrl, ...clientOptions });
    const webhooks = createWebhooks({ apiKey: API_KEY, store, logger });
    const subscriptions = createSubscriptions({ client, webhooks });
    const meter = createMeter({ client, webhooks, subscriptions, flushMs });
    return { client, webhooks, subscriptions, meter };
  }

  return {
    /** What UniBee has counted, by the user's number. */
    used,
    /** Ends a subscription, and sends no event. */
    cancel: (nth) => cancelled.add(nth),
    /** A server that calls UniBee at the default pace. */
    server: (store, options) => server(store, { fetch: fetchAfter(latencyMs) }, options),
    /** Gives every user saved access and a counter, as in an app that has run for a while. */
    async fill(store) {
      const { meter, webhooks } = server(store, {
        fetch: fetchAfter(0),
        requestsPerSecond: Infinity,
      });
      await eachUser(users, (user) => meter.check(user, { metric: "tokens" }));
      await webhooks.close();
    },
  };
}

export async function eachUser(users, work) {
  let next = 0;
  async function worker() {
    while (next < users) await work(`user-${next++}`);
  }
  await Promise.all(Array.from({ length: 32 }, worker));
}
