import { bullmqQueue } from "unibee-kit/bullmq";
import { postgresStore } from "unibee-kit/postgres";
import { redisStore } from "unibee-kit/redis";

const logError = (error: Error) => console.error(`Storage: ${error.message}`);

async function onPostgres(url: string) {
  const { Pool } = await import("pg");
  const pool = new Pool({ connectionString: url }).on("error", logError);
  const store = postgresStore({ pool, prefix: "billing" });
  const queue = bullmqQueue({ postgres: url, name: "billing" });
  await store.migrate();
  await queue.migrate();
  return { store, queue, close: () => pool.end() };
}

async function onRedis(url: string) {
  const { Redis } = await import("ioredis");
  const redis = new Redis(url).on("error", logError);
  const store = redisStore({ client: redis, prefix: "billing" });
  const queue = bullmqQueue({ connection: { url }, name: "billing" });
  return { store, queue, close: async () => redis.disconnect() };
}

/** A store and a queue on one service: `postgres://…` or `redis://…`. */
export const openStorage = (url: string) =>
  url.startsWith("postgres") ? onPostgres(url) : onRedis(url);
