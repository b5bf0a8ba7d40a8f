import { RateLimiterPostgres, RateLimiterRedis } from "rate-limiter-flexible";
import { postgresStore } from "unibee-kit/postgres";
import { redisStore } from "unibee-kit/redis";
import { startPostgres } from "../support/postgres-server.ts";
import { guardedRoute } from "./access.ts";
import { recordedApp } from "./recorded-app.ts";
import { median, withInterval } from "./statistics.ts";

const [USES, AT_ONCE, ROUNDS] = [2000, 32, 8];
const LIMIT = { points: 1e9, duration: 86_400 };

async function rateOf(users, use) {
  let sent = 0;
  async function worker() {
    while (sent < USES) await use(`user-${sent++ % users}`);
  }
  const startedAt = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return (1000 * USES) / (performance.now() - startedAt);
}

async function beside(name, store, limiter) {
  const { meter } = recordedApp(store);
  const contenders = {
    async kit(user) {
      if (!(await meter.record(user, { metric: "tokens" })).allowed) throw new Error("Refused");
    },
    peer: (user) => limiter.consume(user),
  };
  for (const users of [1, 1000]) {
    const rounds = [];
    while (rounds.length <= ROUNDS) {
      const round = {};
      for (const who of rounds.length % 2 ? ["kit", "peer"] : ["peer", "kit"])
        round[who] = await rateOf(users, contenders[who]);
      rounds.push(round);
    }
    const [kit, peer] = ["kit", "peer"].map((who) =>
      median(rounds.slice(1).map((round) => round[who])).toFixed(0),
    );
    const ratio = withInterval(rounds.slice(1).map((round) => round.kit / round.peer));
    console.log(`${name}, ${users} users: record ${kit} a second, consume ${peer}, ratio ${ratio}`);
  }
}

export async function meterRates(redis, rounds) {
  await guardedRoute("requireQuota", rounds);
  const client = redis.connect();
  await beside(
    "Redis",
    redisStore({ client, prefix: "meter" }),
    new RateLimiterRedis({ storeClient: client, ...LIMIT }),
  );
  const server = await startPostgres({ durable: true });
  try {
    const pool = server.connect();
    const store = postgresStore({ pool, prefix: "meter" });
    await store.migrate();
    const limiter = await new Promise((resolve) => {
      const made = new RateLimiterPostgres({ storeClient: pool, ...LIMIT }, () => resolve(made));
    });
    await beside("PostgreSQL", store, limiter);
  } finally {
    await server.stop();
  }
}
