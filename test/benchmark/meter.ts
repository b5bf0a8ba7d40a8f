// The meter beside rate-limiter-flexible. All along, the meter sends usage at UniBee's default pace.
import { setTimeout as sleep } from "node:timers/promises";
import { RateLimiterPostgres, RateLimiterRedis } from "rate-limiter-flexible";
import { postgresStore } from "unibee-kit/postgres";
import { redisStore } from "unibee-kit/redis";
import { eachUser, manyUsers } from "../support/many-users.ts";
import { startPostgres } from "../support/postgres-server.ts";
import { guardedRoute } from "./access.ts";
import { median, withInterval } from "./statistics.ts";

const AT_ONCE = 32;
const ROUNDS = 8;
const WARM_UP_ROUNDS = 20;
const BUSY_USERS = 1000;
const LIMIT = { points: 1e9, duration: 86_400 };
/** Longer than the meter remembers a user's access. */
const QUIET_MS = 5500;

// A quiet user has nothing waiting to be sent, and has not been seen for a while. Each comes once.
const LOADS = [
  { name: "1 user", uses: 2000, busyUsers: 1, quietEvery: Infinity },
  { name: "1,000 users, and 1 use in 10 a quiet user's", uses: 2000, quietEvery: 10 },
  { name: "quiet users only", uses: 300, quietEvery: 1 },
];
const quietUsersOf = ({ uses, quietEvery }) => (ROUNDS + 1) * (uses / quietEvery);
const USERS = LOADS.reduce((sum, load) => sum + quietUsersOf(load), BUSY_USERS);

async function rateOf(users, use) {
  const waiting = users.values();
  async function worker() {
    for (const user of waiting) await use(user);
  }
  const startedAt = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return (1000 * users.length) / (performance.now() - startedAt);
}

async function beside(storeName, store, limiter) {
  const unibee = manyUsers(USERS);
  await unibee.fill(store);
  const { meter, webhooks } = unibee.server(store, {
    flushMs: 100,
    logger: { warn() {}, error: console.error },
  });
  const contenders = {
    async kit(user) {
      if (!(await meter.record(user, { metric: "tokens" })).allowed) throw new Error("Refused");
    },
    peer: (user) => limiter.consume(user),
  };
  await eachUser(USERS, (user) =>
    Promise.all([meter.check(user, { metric: "tokens" }), limiter.consume(user)]),
  );
  // Both run their code often enough to have it compiled.
  for (let round = 0; round < WARM_UP_ROUNDS; round++)
    for (const use of Object.values(contenders)) await eachUser(BUSY_USERS, use);
  await sleep(QUIET_MS);

  let nextQuiet = BUSY_USERS;
  let nextBusy = 0;
  for (const { name, uses, busyUsers = BUSY_USERS, quietEvery } of LOADS) {
    const rounds = [];
    while (rounds.length <= ROUNDS) {
      const users = Array.from({ length: uses }, (_, nth) =>
        (nth + 1) % quietEvery === 0 ? `user-${nextQuiet++}` : `user-${nextBusy++ % busyUsers}`,
      );
      const round = {};
      for (const who of rounds.length % 2 ? ["kit", "peer"] : ["peer", "kit"])
        round[who] = await rateOf(users, contenders[who]);
      rounds.push(round);
    }
    // The first round of a load is not measured.
    const measured = rounds.slice(1);
    const [kit, peer] = ["kit", "peer"].map((who) =>
      median(measured.map((round) => round[who])).toFixed(0),
    );
    const ratio = withInterval(measured.map((round) => round.kit / round.peer));
    console.log(`${storeName}, ${name}: record ${kit} a second, consume ${peer}, ratio ${ratio}`);
  }

  const sent = unibee.used.reduce((sum, used) => sum + used);
  if (sent === 0) throw new Error("No usage was sent meanwhile");
  await webhooks.close();
}

export async function recordRates(redis) {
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

export async function meterRates(redis, rounds) {
  await guardedRoute("requireQuota", rounds);
  await recordRates(redis);
}
