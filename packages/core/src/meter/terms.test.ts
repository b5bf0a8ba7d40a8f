import { expect, test } from "vitest";
import { termsOf } from "./terms.ts";

const DAY = 86_400_000;
const START = Date.UTC(2027, 0, 10);
const NOW = START + DAY;
const END = START + 31 * DAY;
const [FEBRUARY, MARCH] = [Date.UTC(2027, 1), Date.UTC(2027, 2)];

const periodId = (start = START, planId = 1) => `${start / 1000}:${planId}:1`;

function plan(subscriptionId, limit, { productId = 0, id = periodId(), periodEnd = END } = {}) {
  const limits = limit === undefined ? {} : { exports: limit };
  return { subscriptionId, productId, limits, periodEnd, id };
}

/** A counter that has followed version 1 of saved access, and has just read UniBee. */
function counter(limit, { id = periodId(), resetsAt = END, ...fields } = {}) {
  return {
    kind: "count",
    period: { id, limit, resetsAt, at: NOW },
    pastPeriods: [],
    planLimit: limit,
    accessVersion: 1,
    readVersion: 1,
    readAt: NOW,
    ...fields,
  };
}

function termsFor({ plans = [], access, metric, counters = {}, now = NOW, ...facts }) {
  const periods = Object.fromEntries(plans.map(({ subscriptionId, id }) => [subscriptionId, id]));
  const terms = termsOf({
    access: { userId: 7, version: 1, syncedAt: NOW, subscriptions: plans, periods, ...access },
    metric: { code: "exports", kind: "count", productIds: [0], ...metric },
    counters: new Map(Object.entries(counters)),
    now,
    ...facts,
  });
  if (!terms) return "no access";
  const { scope, limit, kind, read, period } = terms;
  return { scope, limit, kind, read, id: period.id, resetsAt: period.resetsAt };
}

const SYNCED = { version: 2 };
const RENEWED = periodId(END);
const UPGRADED = periodId(NOW, 2);
const OFF_PLAN = { isOffPlan: true };

test.each([
  ["nobody's plan and no allowance", {}, "no access"],
  ["a free user", { freeLimit: 3 }, { scope: "free", limit: 3, resetsAt: FEBRUARY }],
  ["a first use", { plans: [plan("a", 5)] }, { scope: "a", limit: 5, read: "first" }],
  [
    "a later use",
    { plans: [plan("a", 5)], counters: { a: counter(5) } },
    { scope: "a", limit: 5, read: undefined },
  ],
  [
    "a renewal",
    { plans: [plan("a", 5, { id: RENEWED })], access: SYNCED, counters: { a: counter(5) } },
    { id: RENEWED, limit: 5, read: "before refusing" },
  ],
  [
    "an upgrade to unlimited",
    {
      plans: [plan("a", undefined, { id: UPGRADED })],
      access: SYNCED,
      counters: { a: counter(5) },
    },
    { id: UPGRADED, limit: undefined, read: "first" },
  ],
  [
    "a limit that has gone within a period, as in a partial answer",
    { plans: [plan("a", undefined)], access: SYNCED, counters: { a: counter(5) } },
    { limit: 5, read: "first" },
  ],
  [
    "a limit that was edited at UniBee after the last sync",
    { plans: [plan("a", 5)], access: SYNCED, counters: { a: counter(8, { planLimit: 5 }) } },
    { limit: 8 },
  ],
  [
    "a plan that lacks a billed metric",
    { plans: [plan("a")], counters: { a: counter(undefined, OFF_PLAN) } },
    "no access",
  ],
  [
    "such a plan, where free users have the metric",
    { plans: [plan("a")], freeLimit: 3, counters: { a: counter(undefined, OFF_PLAN) } },
    { scope: "free", limit: 3 },
  ],
  [
    "an upgrade from such a plan",
    {
      plans: [plan("a", undefined, { id: UPGRADED })],
      access: SYNCED,
      counters: { a: counter(undefined, OFF_PLAN) },
    },
    { scope: "a", read: "first" },
  ],
  [
    "two subscriptions, of which UniBee counts on the second",
    { plans: [plan("a", 5), plan("b", 5)], counters: { a: counter(5, OFF_PLAN), b: counter(50) } },
    { scope: "b", limit: 50 },
  ],
  [
    "two products, of which the second limits the metric",
    { plans: [plan("a"), plan("b", 5, { productId: 7 })] },
    { scope: "b" },
  ],
  [
    "two products, and the caller names one",
    { plans: [plan("a", 5), plan("b", 9, { productId: 7 })], productId: 7 },
    { scope: "b", limit: 9 },
  ],
  [
    "a plan of another product",
    { plans: [plan("a", undefined, { productId: 7 })], freeLimit: 3 },
    { scope: "free", limit: 3 },
  ],
  ["the same with no allowance", { plans: [plan("a", undefined, { productId: 7 })] }, "no access"],
  [
    "the same, where the caller names that product",
    { plans: [plan("a", undefined, { productId: 7 })], productId: 7, freeLimit: 3 },
    { scope: "a", limit: undefined },
  ],
  [
    "a metric that no plan limits",
    { plans: [plan("a", undefined, { productId: 7 })], metric: { productIds: [] }, freeLimit: 3 },
    { scope: "a", limit: undefined },
  ],
  ["a plan below the free allowance", { plans: [plan("a", 2)], freeLimit: 3 }, { limit: 3 }],
  [
    "a yearly plan below a year's allowance",
    { plans: [plan("a", 20, { periodEnd: START + 365 * DAY })], freeLimit: 3 },
    { limit: 36 },
  ],
  [
    "the same for a level, which does not add up",
    {
      plans: [plan("a", 2, { periodEnd: START + 365 * DAY })],
      metric: { kind: "max" },
      freeLimit: 3,
    },
    { limit: 3 },
  ],
  [
    "a remade metric that UniBee has told the counter of",
    { plans: [plan("a", 5)], counters: { a: counter(5, { kind: "sum" }) } },
    { kind: "sum" },
  ],
  [
    "a remade metric of a free user",
    { freeLimit: 3, metric: { kind: "sum" }, counters: { free: counter(3) } },
    { kind: "sum" },
  ],
  [
    "a top-up that has just been paid",
    { plans: [plan("a", 15)], access: SYNCED, counters: { a: counter(5) } },
    { limit: 15 },
  ],
  [
    "a top-up that is running",
    { plans: [plan("a", 15)], access: { topUpsEndAt: NOW + 1 }, counters: { a: counter(15) } },
    { limit: 15, read: undefined },
  ],
  [
    "a top-up that has run out",
    {
      plans: [plan("a", 15)],
      access: { topUpsEndAt: NOW + 1 },
      counters: { a: counter(15) },
      now: NOW + 1,
    },
    { read: "first" },
  ],
  [
    "access from before a top-up, on a server that is behind",
    { plans: [plan("a", 5)], counters: { a: counter(15, { accessVersion: 2, readVersion: 2 }) } },
    { limit: 15 },
  ],
  [
    "a renewal that was synced by a server whose clock is behind",
    {
      plans: [plan("a", 5, { id: RENEWED })],
      access: { version: 2, syncedAt: NOW - DAY },
      counters: { a: counter(5) },
    },
    { id: RENEWED },
  ],
  [
    "access from before a renewal, synced by a server whose clock is ahead",
    {
      plans: [plan("a", 5)],
      access: { version: 2, syncedAt: NOW + DAY },
      counters: { a: counter(5, { id: RENEWED }) },
    },
    { id: RENEWED, read: "first" },
  ],
  [
    "a month that another server has begun a second early",
    { freeLimit: 3, counters: { free: counter(3, { resetsAt: MARCH }) }, now: FEBRUARY - 1000 },
    { resetsAt: MARCH },
  ],
  [
    "a month that a broken clock has put years ahead",
    { freeLimit: 3, counters: { free: counter(3, { resetsAt: Date.UTC(2040, 0) }) } },
    { resetsAt: FEBRUARY },
  ],
])("%s", (_, facts, expected) => {
  if (expected === "no access") expect(termsFor(facts)).toBe(expected);
  else expect(termsFor(facts)).toMatchObject(expected);
});
