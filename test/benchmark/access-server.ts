// A route with or without its guard, over users who each have the recorded `add-on` subscription.
import express from "express";
import { requireAccess, requireQuota } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { manyUsers } from "../support/many-users.ts";
import { serveWithCounters } from "./counters.ts";
import { recordedApp } from "./recorded-app.ts";

const { guard, users, weigh } = JSON.parse(process.argv[2]);
const { subscriptions } = recordedApp(memoryStore());

/** A meter that sends usage at UniBee's default pace while the route is measured. */
async function sendingMeter() {
  const [unibee, store] = [manyUsers(users), memoryStore()];
  await unibee.fill(store);
  return unibee.server(store).meter;
}

const heapUsed = () => globalThis.gc?.() ?? process.memoryUsage().heapUsed;
await subscriptions.sync("user-0");
const before = heapUsed();
for (let nth = 0; nth < users; nth++) await subscriptions.sync(`user-${nth}`);

if (weigh) {
  const bytes = (heapUsed() - before) / users;
  if (!(await subscriptions.access("user-1")).active) throw new Error("A user has no access");
  process.send(bytes);
} else {
  const user = ({ headers }) => headers["x-user"];
  const guards = {
    none: [],
    // The least that any guard does which may have to wait for a store.
    "an empty guard": [
      (_request, response, next) =>
        void Promise.resolve().then(() => {
          response.setHeader("cache-control", "private");
          next();
        }),
    ],
    requireAccess: [requireAccess(subscriptions, { user })],
    requireQuota: guard === "requireQuota" && [
      requireQuota(await sendingMeter(), { user, metric: "tokens" }),
    ],
  }[guard];
  await serveWithCounters((count) =>
    express().get("/reports", ...guards, (_, response) => count() ?? response.send("reports")),
  );
}
