import express5 from "express";
import express4 from "express4";
import Koa3 from "koa";
import Koa2 from "koa2";
import { requireAccess as forExpress } from "unibee-kit/express";
import { requireAccess as forKoa } from "unibee-kit/koa";
import { describe, expect, test } from "vitest";
import { breakableStore, listen } from "./support/basics.ts";
import { SOLO, saas, TEAM } from "./support/saas.ts";

const planOf = ({ subscriptions }) => subscriptions[0].planName;
const inExpress = (express) => ({
  mount: (...guard) =>
    express()
      .set("env", "test")
      .use(forExpress(...guard), (_, response) => response.send(planOf(response.locals.access))),
  onDenied: (_request, response, { reason }) => response.send(reason),
});
const inKoa = (Koa) => ({
  mount: (...guard) =>
    Object.assign(new Koa(), { silent: true })
      .use(forKoa(...guard))
      .use((context) => Object.assign(context, { body: planOf(context.state.access) }))
      .callback(),
  onDenied: (context, { reason }) => Object.assign(context, { body: reason }),
});

describe.each([
  ["Express 4", inExpress(express4)],
  ["Express 5", inExpress(express5)],
  ["Koa 2", inKoa(Koa2)],
  ["Koa 3", inKoa(Koa3)],
])("requireAccess in %s", (_, { mount, onDenied }) => {
  async function guarded(options) {
    const app = await saas({ webhooks: { store: breakableStore() } });
    await app.subscriber("payer");
    const url = await listen(
      mount(app.subscriptions, { user: ({ headers }) => headers["x-user"], ...options }),
    );
    const get = (user) => fetch(url, { headers: user ? { "x-user": user } : {} });
    return { ...app, get, statusOf: async (user) => (await get(user)).status };
  }

  test("gives 401, 402, or the page with the access", async () => {
    const { get, statusOf } = await guarded();
    expect([
      await statusOf(),
      await statusOf("visitor"),
      await (await get("payer")).text(),
    ]).toEqual([401, 402, "Team"]);
  });

  test("in an outage serves saved state, and otherwise 503 and never 402", async () => {
    const { unibee, store, get, statusOf } = await guarded();
    unibee.faults.serverError({ times: Infinity });
    expect([await statusOf("payer"), await statusOf("unknown")]).toEqual([200, 503]);
    store.breaks = () => true;
    const { status, headers } = await get("payer");
    expect([status, headers.get("retry-after")]).toEqual([503, "5"]);
  });

  test.each([
    [{ plan: [SOLO, TEAM] }, 200],
    [{ plan: "team", productId: 0 }, 200],
    [{ plan: SOLO }, 402],
    [{ productId: 2 }, 402],
    [{ when: async ({ subscriptions }) => subscriptions[0].limits.exports === 50 }, 200],
    [{ when: () => "yes" }, 402],
    [{ when: () => Promise.reject(new Error("a bug")) }, 500],
    [{ user: () => ({ id: "payer" }) }, 500],
  ])("with the options %# answers %j", async (options, status) => {
    expect(await (await guarded(options)).statusOf("payer")).toBe(status);
  });

  test("lets onDenied answer, and nobody in", async () => {
    const answer = await (await guarded({ onDenied })).get("visitor");
    expect([answer.status, await answer.text()]).toEqual([402, "no_access"]);
  });

  test.each([
    { user: undefined },
    { plan: undefined },
    { plan: [] },
    { plans: [TEAM] },
    { productId: "2" },
  ])("refuses to start with the options %#, which would let too many in", async (options) => {
    await expect(guarded(options)).rejects.toMatchObject({ code: "invalid_config" });
  });
});

test.each([undefined, "route"])("in Express a rejection with %j lets nobody in", async (reason) => {
  const { subscriptions } = await saas();
  const url = await listen(
    inExpress(express5).mount(subscriptions, { user: () => Promise.reject(reason) }),
  );
  expect((await fetch(url)).status).toBe(500);
});

test("a stand-in for subscriptions that was written for 0.2.0, with no features, still guards", async () => {
  const paid = { active: true, subscriptions: [{ planId: TEAM, planName: "Team" }] };
  const standIn = { access: async () => paid };
  for (const [plan, status] of [
    [TEAM, 200],
    [SOLO, 402],
  ]) {
    const url = await listen(inExpress(express5).mount(standIn, { user: () => "u1", plan }));
    expect((await fetch(url)).status).toBe(status);
  }
});
