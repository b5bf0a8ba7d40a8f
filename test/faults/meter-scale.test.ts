// 10,000 active users at the default pace, on a fake clock. UniBee answers each call in 100 ms.
import { createReconciler } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { fakeTime, MINUTE, recordingLogger } from "../support/basics.ts";
import { eachUser, manyUsers } from "../support/many-users.ts";
import { watchedStore } from "../support/metered.ts";

const USERS = 10_000;
const STEP_MS = 100;
const tokens = { metric: "tokens" };

/** In steps, since letting promises settle after every single timer would take many minutes. */
async function passMinute() {
  for (let passed = 0; passed < MINUTE; passed += STEP_MS) {
    vi.advanceTimersByTime(STEP_MS);
    await new Promise((resolve) => setImmediate(resolve));
  }
}

test("a use costs as many bytes among 10,000 waiting users as among 1,000", async () => {
  const [unibee, store] = [manyUsers(USERS), watchedStore()];
  await unibee.fill(store);
  const { meter } = unibee.server(store, { flushMs: 1e9 });
  let waiting = 0;
  async function bytesAmong(users) {
    while (waiting < users - 100) await meter.record(`user-${waiting++}`, tokens);
    const before = store.bytes;
    while (waiting < users) await meter.record(`user-${waiting++}`, tokens);
    return (store.bytes - before) / 100;
  }
  const [few, many] = [await bytesAmong(1000), await bytesAmong(USERS)];
  expect(await store.schedule.count("usage-waiting", Number.MAX_SAFE_INTEGER)).toBe(USERS);
  expect(many / few).toBeLessThan(1.05);
});

test("every sum reaches UniBee within 30 minutes, while the reconciler scans all access", {
  timeout: 600_000,
}, async () => {
  const [unibee, store] = [manyUsers(USERS, { latencyMs: STEP_MS }), memoryStore()];
  await unibee.fill(store);
  const timers = ["setTimeout", "clearTimeout", "setInterval", "clearInterval"];
  fakeTime({ toFake: ["Date", "performance", ...timers] });
  const logger = recordingLogger();
  const { client, webhooks, subscriptions, meter } = unibee.server(store, { logger });
  const reconciler = createReconciler({ client, webhooks, url: "https://app.example.com/hooks" });

  // The scan comes to this user last, and nothing else would find their cancellation.
  const lastUser = `user-${USERS - 1}`;
  const activeUsers = USERS - 1;
  unibee.cancel(USERS - 1);
  let passes = 0;
  let isScanned = false;
  async function runPasses() {
    while (!isScanned) {
      isScanned = (await reconciler.run()).synced > 0;
      passes++;
    }
  }
  void runPasses();

  // Every user makes a use each five minutes, which is more than can be sent singly.
  const USE_EVERY = 5;
  const roundsAt = [];
  let longestWait = 0;
  for (let minute = 0; !isScanned && minute < 150; minute++) {
    if (minute % USE_EVERY === 0) {
      await eachUser(activeUsers, (user) => meter.record(user, tokens));
      roundsAt.push(minute);
    }
    await passMinute();
    const roundsSent = Math.min(...unibee.used.slice(0, activeUsers));
    longestWait = Math.max(longestWait, minute + 1 - (roundsAt[roundsSent] ?? minute));
  }

  console.info(`A sum waited ${longestWait} minutes at most. The scan took ${passes} passes.`);
  expect(longestWait).toBeLessThan(30);
  expect(Math.max(...unibee.used)).toBeLessThanOrEqual(roundsAt.length);
  // A pass reads the newest 100 users and one more page of 100, so no pass has lost its page.
  expect(passes).toBe(USERS / 100 - 1);
  expect((await subscriptions.access(lastUser)).active).toBe(false);
});
