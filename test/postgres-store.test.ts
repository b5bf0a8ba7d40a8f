import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { createDashboard } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { migrationSql, postgresStore } from "unibee-kit/postgres";
import { storeConformance } from "unibee-kit/testing";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { credit } from "../examples/recipes/kysely-once.ts";
import { delivery, fixture, MINUTE, receiver, recordingLogger } from "./support/basics.ts";
import { startPgBouncer, startPostgres } from "./support/postgres-server.ts";
import { postgresStore as recipeStore, SCHEMA } from "./support/recipe-store.ts";
import { saas } from "./support/saas.ts";
import { checkInterleavings } from "./support/store-model.ts";
import { initdbPath, pgbouncerPath } from "./support/tools.ts";

const lease = { owner: "a", leaseMs: MINUTE, retentionMs: MINUTE };
const finish = (store, key, value, given = lease) =>
  store.claim(key, given).then(() => store.complete(key, given, value));

test.each([
  [{ pool: new pg.Client(), prefix: "a" }, /must be a Pool/],
  [{ pool: new pg.Pool() }, /prefix is required/],
  [{ pool: new pg.Pool(), prefix: "a", schema: "s".repeat(64) }, /1 to 63 bytes/],
])("the options %# fail at start-up", (options, message) => {
  expect(() => postgresStore(options)).toThrow(message);
});

describe.skipIf(!initdbPath)("PostgreSQL", () => {
  let [server, admin, bouncer] = [];
  let wallets = 0;
  beforeAll(async () => {
    server = await startPostgres();
    bouncer = pgbouncerPath && (await startPgBouncer(server));
    admin = server.connect();
    await postgresStore({ pool: admin, prefix: "any" }).migrate();
    await admin.query(
      "CREATE TABLE wallets (user_id integer PRIMARY KEY, balance integer NOT NULL)",
    );
    return async () => (await bouncer?.stop()) ?? server.stop();
  });

  async function newWallet() {
    const userId = ++wallets;
    await admin.query("INSERT INTO wallets VALUES ($1, 0)", [userId]);
    return {
      userId,
      add: (db) =>
        db.query("UPDATE wallets SET balance = balance + 4900 WHERE user_id = $1", [userId]),
      balance: async () =>
        (await admin.query("SELECT balance FROM wallets WHERE user_id = $1", [userId])).rows[0]
          .balance,
    };
  }
  const storeOn = (pool, more) => postgresStore({ pool, prefix: randomUUID(), ...more });

  /** A pool on a database of its own. */
  async function emptyDatabase() {
    const name = `db${randomUUID().replaceAll("-", "")}`;
    await admin.query(`CREATE DATABASE ${name}`);
    return server.connect({ connectionString: server.url.replace(/postgres$/, name) });
  }

  for (const route of ["directly", "through PgBouncer"]) {
    describe.skipIf(route !== "directly" && !pgbouncerPath)(route, () => {
      let pool = null;
      beforeAll(() => {
        pool = (route === "directly" ? server : bouncer).connect();
      });
      for (const { name, run } of storeConformance(() => storeOn(pool))) test.concurrent(name, run);
      test("any interleaving of operations leaves one owner", () =>
        checkInterleavings(storeOn(pool), { numRuns: 40, pass: sleep }));

      test("many servers migrate at once, into a schema of any name", async () => {
        const schema = `${route}"; DROP TABLE wallets; --`;
        const stores = Array.from({ length: 8 }, () => storeOn(pool, { schema }));
        await Promise.all(stores.map((store) => store.migrate()));
        expect(await finish(stores[0], "key")).toBe(true);
      });

      test("once runs for one of twenty callers", async () => {
        const [store, wallet] = [storeOn(pool), await newWallet()];
        const ran = await Promise.all(
          Array.from({ length: 20 }, () => store.once("credit", wallet.add)),
        );
        expect([ran.filter(Boolean).length, await wallet.balance()]).toEqual([1, 4900]);
      });

      test.each([
        ["a throw", () => Promise.reject(new Error("a bug")), "a bug"],
        ["a swallowed SQL error", (db) => db.query("SELECT 1 / 0").catch(() => {}), "swallowed"],
        ["a rollback of its own", (db) => db.query("ROLLBACK"), "ended the transaction"],
        [
          "a cut connection",
          async (db) => {
            const { rows } = await db.query("SELECT pg_backend_pid() AS pid");
            await admin.query("SELECT pg_terminate_backend($1, 5000)", [rows[0].pid]);
          },
          "Call it again",
        ],
      ])("after %s once records nothing, and a second call works", async (_, fail, message) => {
        const [store, wallet] = [storeOn(pool), await newWallet()];
        await expect(
          store.once("credit", (db) => wallet.add(db).then(() => fail(db))),
        ).rejects.toThrow(message);
        expect([
          await wallet.balance(),
          await store.once("credit", wallet.add),
          await wallet.balance(),
        ]).toEqual([0, true, 4900]);
      });
    });
  }

  test.skipIf(!pgbouncerPath)("the queue does not work through PgBouncer", async () => {
    await expect(bullmqQueue({ postgres: bouncer.url, name: "b" }).migrate()).rejects.toThrow(
      /unsupported startup parameter/,
    );
  });

  describe("once in the app's transaction", () => {
    test("commits and rolls back with it, and undoes the key of work that threw", async () => {
      const [store, wallet, transaction] = [
        storeOn(admin),
        await newWallet(),
        await admin.connect(),
      ];
      onTestFinished(() => transaction.release());
      await expect(store.once("credit", wallet.add, { transaction })).rejects.toThrow("BEGIN");
      for (const [work, ending] of [
        [wallet.add, "ROLLBACK"],
        [(db) => wallet.add(db).then(() => Promise.reject(new Error("a bug"))), "COMMIT"],
        [wallet.add, "COMMIT"],
      ]) {
        expect(await wallet.balance()).toBe(0);
        await transaction.query("BEGIN");
        await store.once("credit", work, { transaction }).catch(() => {});
        await transaction.query(ending);
      }
      expect([await store.once("credit", wallet.add), await wallet.balance()]).toEqual([
        false,
        4900,
      ]);
    });

    test("works with Kysely, as the recipe shows", async () => {
      const [store, { userId, balance }] = [storeOn(admin), await newWallet()];
      const db = new Kysely({ dialect: new PostgresDialect({ pool: admin }) });
      const ran = await Promise.all(
        [1, 2, 3].map(() => credit(db, store, { invoiceId: "1", userId, totalAmount: 4900 })),
      );
      expect([ran.sort(), await balance()]).toEqual([[false, false, true], 4900]);
    });
  });

  test("200 deliveries whose listeners call once, two for each invoice, complete on a pool of two", async () => {
    const [store, wallet] = [storeOn(server.connect({ max: 2 })), await newWallet()];
    const { webhooks, logger } = receiver({ store });
    webhooks.on("invoice.paid", ({ data }) =>
      store.once(data.invoiceId, (db) => sleep(25).then(() => wallet.add(db))),
    );
    const requests = Array.from({ length: 200 }, (_, n) =>
      delivery("invoice.paid", { invoiceId: String(n % 100) }),
    );
    const answers = await Promise.all(requests.map(webhooks.receive));
    expect([
      new Set(answers.map(({ status }) => status)),
      await wallet.balance(),
      logger.lines,
    ]).toEqual([new Set([200]), 490_000, []]);
  });

  test("a new event costs two statements, and a duplicate one", async () => {
    const pool = server.connect();
    const { webhooks } = receiver({ store: storeOn(pool) });
    webhooks.onAny(() => {});
    await webhooks.receive(delivery());
    const [sent, request] = [vi.spyOn(pool, "query"), delivery()];
    await webhooks.receive(request);
    expect(sent).toHaveBeenCalledTimes(2);
    await webhooks.receive(request);
    expect(sent).toHaveBeenCalledTimes(3);
  });

  test("odd text stays text, and prefixes do not meet", async () => {
    const store = storeOn(admin, { prefix: "a'; --\0" });
    const texts = [
      "'); DROP TABLE wallets; --",
      "nul\0",
      "\ud800",
      "\ud801",
      '\u0001"x"',
      "k".repeat(9000),
      `${"k".repeat(9000)}2`,
    ];
    for (const text of texts) await finish(store, text, text);
    for (const text of texts)
      expect(await store.read(text)).toEqual({ state: "completed", value: text });
    expect(await storeOn(admin, { prefix: "a'; --" }).read(texts[0])).toBeUndefined();
  });

  test("claims race safely under serializable isolation", async () => {
    const store = storeOn(
      server.connect({ options: "-c default_transaction_isolation=serializable" }),
    );
    const claims = await Promise.all(
      Array.from({ length: 30 }, (_, n) => store.claim("key", { ...lease, owner: `o${n}` })),
    );
    expect(claims.filter(({ state }) => state === "claimed")).toHaveLength(1);
  });

  test("missing tables give 503 and name the fix, which migrationSql also is", async () => {
    const pool = await emptyDatabase();
    const { webhooks, logger } = receiver({ store: storeOn(pool, { schema: "billing" }) });
    webhooks.onAny(() => {});
    expect((await webhooks.receive(delivery())).status).toBe(503);
    expect(logger.text()).toContain("store.migrate()");
    await pool.query(migrationSql({ schema: "billing" }));
    expect((await webhooks.receive(delivery())).status).toBe(200);
  });

  test("a queue without its tables names the fix, and works after it", async () => {
    const queue = bullmqQueue({ postgres: await emptyDatabase(), name: "b" });
    const { webhooks, logger } = receiver({ queue });
    onTestFinished(webhooks.close);
    const listener = vi.fn();
    webhooks.onAny(listener);
    expect((await webhooks.receive(delivery())).status).toBe(503);
    expect(logger.text()).toContain("queue.migrate()");
    await Promise.all([queue.migrate(), queue.migrate()]);
    expect((await webhooks.receive(delivery())).status).toBe(200);
    await expect.poll(() => listener.mock.calls.length).toBe(1);
  });

  test("expired rows go in batches, and once's keys stay", async () => {
    const pool = await emptyDatabase();
    const store = storeOn(pool);
    await store.migrate();
    await store.once("kept", () => {});
    await store.once("brief", () => {}, { retentionMs: 1 });
    await pool.query(
      "INSERT INTO unibee_kit_records (prefix, key, expires_at) SELECT 'old', n, now() FROM generate_series(1, 1200) n",
    );
    const left = async () =>
      (await pool.query("SELECT count(*)::int FROM unibee_kit_records WHERE prefix = 'old'"))
        .rows[0].count;
    await finish(store, "first");
    await expect.poll(left).toBe(700);
    while ((await left()) > 0) await finish(store, randomUUID());
    expect((await pool.query("SELECT key FROM unibee_kit_once")).rows).toEqual([{ key: "kept" }]);
  });

  test("an exhausted pool gives 503, and the retry is handled", async () => {
    const pool = server.connect({ max: 1 });
    const { webhooks, logger } = receiver({ store: storeOn(pool) });
    const [listener, request, taken] = [vi.fn(), delivery(), await pool.connect()];
    webhooks.onAny(listener);
    expect((await webhooks.receive(request)).status).toBe(503);
    expect(logger.text()).toContain("pool is full");
    taken.release();
    await expect.poll(async () => (await webhooks.receive(request)).status).toBe(200);
    expect(listener).toHaveBeenCalledOnce();
  });

  describe("as people run it", () => {
    async function role(pool, name) {
      await admin.query(`CREATE ROLE ${name} LOGIN`).catch(() => {});
      const connectionString = pool.options.connectionString.replace("postgres@", `${name}@`);
      return server.connect({ connectionString });
    }

    test("other roles get nothing by default, and the error's GRANT lets one in", async () => {
      const pool = await emptyDatabase();
      const other = storeOn(await role(pool, "runtime"));
      await pool.query("ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO runtime, PUBLIC");
      await storeOn(pool).migrate();
      const { message } = await other.read("key").catch((error) => error);
      await pool.query(/GRANT .* TO/.exec(message)[0].concat(" runtime"));
      await other.migrate();
      expect(await finish(other, "key")).toBe(true);
    });

    test("older tables keep their runtime role, and lose Supabase's browser role", async () => {
      const pool = await emptyDatabase();
      const [runtime, anon] = [await role(pool, "runtime"), await role(pool, "anon")];
      await pool.query("ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO runtime, anon");
      await pool.query(String(fixture("format-1/postgres.sql")));
      await storeOn(runtime).migrate();
      await storeOn(pool).migrate();
      expect(await storeOn(runtime, { prefix: "app" }).read("e:ev-done")).toMatchObject({
        state: "completed",
      });
      await expect(storeOn(anon).read("key")).rejects.toThrow("permission denied");
    });

    test("the tables of 0.2.0 work unchanged, with one warning until their owner migrates", async () => {
      const pool = await emptyDatabase();
      await pool.query(String(fixture("format-1/postgres-0.2.0.sql")));
      const logger = recordingLogger();
      const store = storeOn(pool, { logger });
      await Promise.all(storeConformance(() => store).map(({ run }) => run()));
      expect(logger.lines).toMatchObject([
        { level: "warn", message: expect.stringContaining("store.migrate()") },
      ]);

      await store.migrate();
      expect(await storeOn(pool, { logger }).schedule.count("any", 1)).toBe(0);
      expect(logger.lines).toHaveLength(1);
    });

    test("an app starts on the tables of 0.2.0 although the new index cannot be built in time", async () => {
      const pool = await emptyDatabase();
      await pool.query(String(fixture("format-1/postgres-0.2.0.sql")));
      const writer = await pool.connect();
      await writer.query("BEGIN; LOCK TABLE unibee_kit_records IN ROW EXCLUSIVE MODE");
      const logger = recordingLogger();
      const { connectionString } = pool.options;
      const store = storeOn(server.connect({ connectionString, lock_timeout: 50 }), { logger });
      await store.migrate().finally(() => writer.release(true));
      expect(logger.lines).toMatchObject([{ message: expect.stringContaining("CONCURRENTLY") }]);
      expect(await finish(store, "key")).toBe(true);
    });

    test("tables that have vanished are made again only as the error says", async () => {
      const pool = await emptyDatabase();
      const store = storeOn(pool);
      await store.migrate();
      await pool.query("DROP TABLE unibee_kit_once");
      await expect(pool.query(migrationSql())).rejects.toThrow("dropped");
      const { code, message } = await store.migrate().catch((error) => error);
      expect(code).toBe("invalid_config");
      await pool.query(/DROP FUNCTION \S+/.exec(message)[0]);
      await store.migrate();
      expect(await store.once("key", () => {})).toBe(true);
    });

    test.each([
      ["one connection", { max: 1 }],
      ["serializable isolation", { options: "-c default_transaction_isolation=serializable" }],
      ["no type parsers", { types: { getTypeParser: () => String } }],
    ])("nested calls of once, many at a time, work with %s", async (_, settings) => {
      const [store, wallet] = [storeOn(server.connect(settings)), await newWallet()];
      await store.migrate();
      const nested = () => store.once("outer", () => store.once("inner", wallet.add));
      const ran = await Promise.all(Array.from({ length: 20 }, nested));
      expect([ran.filter(Boolean).length, await wallet.balance()]).toEqual([1, 4900]);
    });

    test("of two calls side by side in a transaction, the one that fails undoes only itself", async () => {
      const [store, wallet, db] = [storeOn(admin), await newWallet(), await admin.connect()];
      onTestFinished(() => db.release());
      const wrapped = () => ({ transaction: { query: (...call) => db.query(...call) } });
      await db.query("BEGIN");
      await Promise.allSettled([
        store.once("good", () => sleep(50).then(() => wallet.add(db)), wrapped()),
        store.once("bad", () => Promise.reject(new Error("a bug")), wrapped()),
      ]);
      await db.query("COMMIT");
      expect([await store.once("good", wallet.add), await wallet.balance()]).toEqual([false, 4900]);
    });

    test("the store is answered while the app's transactions fill the pool's queue", async () => {
      const pool = server.connect({ max: 2 });
      const store = storeOn(pool);
      const reads = Promise.all([1, 2, 3].map(() => store.read("key")));
      const takers = [1, 2, 3].map(() => pool.connect());
      await reads;
      expect(await finish(store, "key")).toBe(true);
      for (const taker of takers) (await taker).release();
      await expect.poll(() => pool.idleCount).toBe(2);
    });

    test("what is no pool works or is refused", async () => {
      const bare = { connect() {}, query: async () => [] };
      expect(await finish(storeOn({ ...bare, $pool: admin }), "key")).toBe(true);
      expect(() => storeOn({ ...bare, createQueryRunner() {} })).toThrow("driver.master");
      await expect(storeOn(bare).migrate()).rejects.toThrow("must be a Pool");
    });

    test("a failed job can be dismissed in the dashboard, and the store keeps what it held", async () => {
      const queue = bullmqQueue({ postgres: await emptyDatabase(), name: "b", retryForMs: 0 });
      await queue.migrate();
      const { webhooks, store } = receiver({ queue });
      onTestFinished(webhooks.close);
      webhooks.onAny(() => Promise.reject(new Error("a bug")));
      await webhooks.receive(delivery("invoice.paid", { eventId: "ev1" }));
      await expect.poll(queue.countFailed).toBe(1);
      const [{ id }] = await queue.failed();
      const { client } = await saas();
      const form = async () => new URLSearchParams({ action: "dismissJob", id, queue: "0" });
      await createDashboard({ client, webhooks }).handle({
        method: "POST",
        url: "/",
        headers: {},
        form,
      });
      expect(await queue.countFailed()).toBe(0);
      expect((await store.read(`dismissed-job:${id}`)).note).toContain("ev1");
    });

    test("the queue takes a URL with options, and keeps to its connections", async () => {
      const pool = await emptyDatabase();
      const connectionString = `${pool.options.connectionString}?options=-c%20statement_timeout%3D30000`;
      const queue = bullmqQueue({ postgres: { connectionString, max: 6 }, name: "b" });
      await queue.migrate();
      const { webhooks } = receiver({ queue });
      onTestFinished(webhooks.close);
      const listener = vi.fn();
      webhooks.onAny(listener);
      await Promise.all(Array.from({ length: 30 }, () => webhooks.receive(delivery())));
      await expect.poll(() => listener.mock.calls.length).toBe(30);
      const { rowCount } = await pool.query(
        "SELECT FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()",
      );
      expect(rowCount).toBeLessThanOrEqual(3);
    });
  });

  test("format 1 opens", async () => {
    const pool = await emptyDatabase();
    await pool.query(String(fixture("format-1/postgres.sql")));
    const store = storeOn(pool, { prefix: "app" });
    await store.migrate();
    const keys = ["e:ev-done", "e:ev-failed", "e:ev-running", "payment:move:pay1", "nul\0key"];
    expect(await Promise.all(keys.map((key) => store.claim(key, lease)))).toEqual([
      { state: "completed" },
      { state: "claimed", attempt: 3, note: "listeners done" },
      { state: "running" },
      { state: "completed", value: expect.stringContaining("txn-1") },
      { state: "completed", value: "nul\0value" },
    ]);
    expect(await store.once("credit:81781510400417", () => {})).toBe(false);
  });

  describe("the store that an earlier manual had users write", () => {
    async function written() {
      const pool = await emptyDatabase();
      await pool.query(SCHEMA);
      return { pool, old: recipeStore(pool) };
    }

    test("hands its keys over, and is stopped by takeOver", async () => {
      const { pool, old } = await written();
      await finish(old, "payment:move:1", "paid");
      await old.claim("payment:move:2", lease);
      const store = storeOn(pool);
      await store.migrate();
      expect([await store.read("payment:move:1"), await store.read("payment:move:2")]).toEqual([
        { state: "completed", value: "paid" },
        { state: "running" },
      ]);
      await old.complete("payment:move:2", lease, "paid too");
      await Promise.all([1, 2].map(() => store.migrate({ takeOver: true })));
      expect(await store.read("payment:move:2")).toEqual({ state: "completed", value: "paid too" });
      await expect(old.claim("payment:move:3", lease)).rejects.toThrow("unibee_keys");
    });

    test("a later migrate brings the result of what was running when it was copied", async () => {
      const { pool, old } = await written();
      await old.claim("payment:move:1", lease);
      const store = storeOn(pool, { logger: recordingLogger() });
      await store.migrate();
      await old.complete("payment:move:1", lease, "paid");
      await store.migrate();
      expect(await store.read("payment:move:1")).toEqual({ state: "completed", value: "paid" });
    });

    test("gives nothing to a prefix that is in use", async () => {
      const { pool, old } = await written();
      const store = storeOn(pool, { logger: recordingLogger() });
      await store.migrate();
      await finish(store, "own");
      await store.claim("e:2", lease);
      await Promise.all(["e:1", "e:2"].map((key) => finish(old, key)));
      await store.migrate();
      expect([await store.read("e:1"), await store.read("e:2")]).toEqual([
        undefined,
        { state: "running" },
      ]);
    });

    test("serves subscriptions and the reconciler", async () => {
      const { subscriptions, subscriber, reconcile } = await saas({
        webhooks: { store: (await written()).old },
      });
      await subscriber("u1");
      expect([(await subscriptions.access("u1")).active, (await reconcile()).errors]).toEqual([
        true,
        [],
      ]);
    });
  });
});
