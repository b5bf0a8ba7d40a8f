// Redis and PostgreSQL behind one shape, for tests that run on both.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createPostgresBackend, Queue } from "bullmq";
import Database from "libsql";
import { bullmqQueue } from "unibee-kit/bullmq";
import { postgresStore } from "unibee-kit/postgres";
import { redisStore } from "unibee-kit/redis";
import { startPostgres } from "./postgres-server.ts";
import { DURABLE, startRedis } from "./redis-server.ts";
import { storeAt } from "./store-at.ts";
import { initdbPath, redisServerPath } from "./tools.ts";

async function onRedis({ durable } = {}) {
  const server = await startRedis(durable ? DURABLE : []);
  const { connection } = server;
  return {
    ...server,
    url: `redis://${connection.host}:${connection.port}`,
    queueOptions: { connection },
    store: (prefix) => redisStore({ client: server.connect(), prefix }),
    rawQueue: (name) => new Queue(name, { connection }),
  };
}

async function onPostgres(options) {
  const server = await startPostgres(options);
  const pool = server.connect();
  await postgresStore({ pool, prefix: "any" }).migrate();
  await bullmqQueue({ postgres: server.url, name: "any" }).migrate();
  return {
    ...server,
    pool,
    queueOptions: { postgres: server.url },
    store: (prefix) => postgresStore({ pool, prefix }),
    rawQueue: (name) => new Queue(name, { connection: server.url }, createPostgresBackend),
  };
}

/** It has no server to kill, and no queue. */
async function onSqlite() {
  const folder = mkdtempSync(join(tmpdir(), "unibee-kit-sqlite-"));
  const file = join(folder, "app.db");
  new Database(file).exec("PRAGMA journal_mode = WAL");
  return {
    queueOptions: { sqlite: file },
    store: (prefix) => storeAt({ sqlite: file }, prefix),
    kill() {},
    start() {},
    stop: () => rmSync(folder, { recursive: true, force: true }),
  };
}

export const BACKENDS = [
  { name: "Redis", start: onRedis, isMissing: !redisServerPath },
  { name: "PostgreSQL", start: onPostgres, isMissing: !initdbPath },
];
export const SQLITE = { name: "SQLite", start: onSqlite, isMissing: false };
export const STORES = [...BACKENDS, SQLITE];
