import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { sqliteStore } from "unibee-kit/sqlite";
import { storeConformance } from "unibee-kit/testing";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { SQLITE } from "./support/backends.ts";
import { MINUTE } from "./support/basics.ts";
import { nextMessage, stopProcess } from "./support/processes.ts";
import { checkInterleavings } from "./support/store-model.ts";

const lease = { owner: "a", leaseMs: MINUTE, retentionMs: MINUTE };
const OPERATIONS = ["claim", "renew", "complete", "release", "read"];
const finish = (store, key, value, given = lease) =>
  store.claim(key, given).then(() => store.complete(key, given, value));

const LIBRARIES = [["libsql", Database]];
const [major, minor] = process.versions.node.split(".").map(Number);
if (major > 22 || (major === 22 && minor >= 16))
  LIBRARIES.push(["node:sqlite", createRequire(import.meta.url)("node:sqlite").DatabaseSync]);

describe.each(LIBRARIES)("with %s", (_, Library) => {
  function open(db = new Library(":memory:")) {
    return { db, store: sqliteStore({ db, prefix: "app" }) };
  }
  for (const { name, run } of storeConformance(() => open().store)) test.concurrent(name, run);

  test("any interleaving of operations leaves one owner", () =>
    checkInterleavings(open().store, { numRuns: 40, pass: sleep }));

  test("odd text stays text", async () => {
    const { store } = open();
    for (const text of ["'); DROP TABLE x; --", "nul\0", "\ud800"]) {
      await finish(store, text, text);
      expect(await store.read(text)).toEqual({ state: "completed", value: text });
    }
  });

  test("expired rows are swept", async () => {
    const { db, store } = open();
    for (let key = 0; key < 20; key++)
      await finish(store, `${key}`, "", { ...lease, retentionMs: 1 });
    await sleep(5);
    await finish(open(db).store, "kept");
    expect(db.prepare("SELECT key FROM unibee_kit_records").all()).toMatchObject([{ key: "kept" }]);
  });

  test("a burst of writes shares commits, and leaves the event loop its turns", async () => {
    const { db, store } = open();
    const exec = vi.spyOn(db, "exec");
    const commits = () => exec.mock.calls.filter(([sql]) => sql === "COMMIT").length;
    await Promise.all(Array.from({ length: 400 }, (_, key) => store.claim(`${key}`, lease)));
    expect(commits()).toBeLessThan(100);

    let hasHadTurn = false;
    setImmediate(() => {
      hasHadTurn = true;
    });
    await finish(store, "next");
    expect(hasHadTurn).toBe(true);
  });

  test("a busy timeout does not stop the transaction that the store waits for", async () => {
    const { queueOptions, stop } = await SQLITE.start();
    onTestFinished(stop);
    const app = new Library(queueOptions.sqlite);
    const { db, store } = open(new Library(queueOptions.sqlite));
    db.exec("PRAGMA busy_timeout = 5000");
    await store.read("first");

    app.exec("BEGIN IMMEDIATE");
    const claiming = store.claim("key", lease);
    expect(await store.read("key")).toBeUndefined();
    app.exec("COMMIT");
    expect(await claiming).toMatchObject({ state: "claimed" });
    expect(db.prepare("PRAGMA busy_timeout").all()).toMatchObject([{ timeout: 5000 }]);
  });

  test("a full disk says so, and the store goes on once there is room", async () => {
    const { db, store } = open();
    await store.claim("key", lease);
    db.prepare("PRAGMA max_page_count = 20").all();
    const large = "x".repeat(200_000);
    await expect(store.release("key", lease, large)).rejects.toThrow(
      /disk is full.*free some space/,
    );
    db.prepare("PRAGMA max_page_count = 10000").all();
    expect(await store.release("key", lease, large)).toBe(true);
  });

  test("a write waits for the app's transaction, and is not rolled back with it", async () => {
    const { db, store } = open();
    db.exec("BEGIN");
    const finishing = finish(store, "key");
    await sleep(20);
    db.exec("ROLLBACK");
    await finishing;
    expect(await store.read("key")).toMatchObject({ state: "completed" });
  });
});

test("something that is no database is refused", () => {
  expect(() => sqliteStore({ db: "app.db", prefix: "app" })).toThrow("an open database");
});

describe("two processes on one file", () => {
  let [backend, others] = [];
  async function startProcess() {
    const file = new URL("./support/store-process.ts", import.meta.url);
    const options = { execArgv: ["--import", "tsx"], serialization: "advanced" };
    const child = fork(file, [JSON.stringify(backend.queueOptions)], options);
    await nextMessage(child);
    const waiting = new Map();
    child.on("message", ({ id, result }) => waiting.get(id)(result));
    const call =
      (operation) =>
      (...args) =>
        new Promise((resolve) => {
          const id = randomUUID();
          waiting.set(id, resolve);
          child.send({ id, operation, args });
        });
    return { child, ...Object.fromEntries(OPERATIONS.map((name) => [name, call(name)])) };
  }
  beforeAll(async () => {
    backend = await SQLITE.start();
    others = await Promise.all([startProcess(), startProcess()]);
  });
  afterAll(async () => {
    await Promise.all(others.map(({ child }) => stopProcess(child)));
    backend.stop();
  });

  let turn = 0;
  const inTurns = Object.fromEntries(
    OPERATIONS.map((name) => [name, (...args) => others[turn++ % 2][name](...args)]),
  );
  for (const { name, run } of storeConformance(() => inTurns)) test.concurrent(name, run);

  test("what a process has been told is saved survives kill -9", async () => {
    const [victim, saved] = [await startProcess(), []];
    for (let key = 0; key < 500; key++)
      void finish(victim, `k${key}`).then(() => saved.push(`k${key}`));
    await expect.poll(() => saved.length).toBeGreaterThan(20);
    await stopProcess(victim.child, "SIGKILL");
    for (const key of saved)
      expect(await others[0].read(key)).toMatchObject({ state: "completed" });
  });
});
