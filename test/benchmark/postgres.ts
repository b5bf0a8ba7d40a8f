import { createWebhooks } from "unibee-kit";
import { postgresStore } from "unibee-kit/postgres";
import { startPostgres } from "../support/postgres-server.ts";
import { KEY, newEventId } from "./bodies.ts";
import { unibeeHeaders } from "./contenders.ts";
import { sized } from "./size.ts";
import { spread } from "./statistics.ts";

const EVENTS = sized(1000, 50);
const AT_ONCE = 10;
const ROUNDS = sized(20, 2);
const FEW_ROWS = sized(100_000, 100);
const MANY_ROWS = 10 * FEW_ROWS;
const lease = { owner: "Zk5GuD1oNq6MyXcA.7", leaseMs: 30_000, retentionMs: 5e9 };

async function rateOf(handle) {
  let left = EVENTS;
  async function worker() {
    while (left-- > 0) await handle(`e:${newEventId()}`);
  }
  const startedAt = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  return (1000 * EVENTS) / (performance.now() - startedAt);
}

/** A store whose table holds `rows`, and the statements that it sends for one event. */
async function filled(pool, rows) {
  const sent = [];
  const recording = {
    connect: () => pool.connect(),
    query: (...call) => sent.push(call) && pool.query(...call),
  };
  const options = { prefix: "billing", schema: `rows_${rows}` };
  const store = postgresStore({ pool, ...options });
  await store.migrate();
  await pool.query(
    `INSERT INTO rows_${rows}.unibee_kit_records (prefix, key, completed, expires_at)
     SELECT 'billing', 'e:ev20260615' || left(md5(n::text), 15), true, now() + interval '30 days' FROM generate_series(1, ${rows}) n`,
  );
  await pool.query("VACUUM ANALYZE");

  const webhooks = createWebhooks({
    apiKey: KEY,
    store: postgresStore({ pool: recording, ...options }),
  });
  webhooks.onAny(() => {});
  async function statementsFor(eventId) {
    const body = JSON.stringify({ eventId, eventType: "user.updated" });
    await webhooks.receive({ headers: unibeeHeaders(body), body });
    return sent.splice(0);
  }
  await statementsFor("first");
  const [fresh, duplicate] = [await statementsFor("second"), await statementsFor("second")];
  return {
    counts: `A new event costs ${fresh.length} statements, and a duplicate ${duplicate.length}.`,
    viaStore: (key) => store.claim(key, lease).then(() => store.complete(key, lease)),
    async bare(key) {
      for (const [text, [prefix, , ...rest]] of fresh)
        await pool.query(text, [prefix, key, ...rest]);
    },
  };
}

export async function postgresRates() {
  const server = await startPostgres({ durable: true });
  try {
    const pool = server.connect();
    const small = await filled(pool, FEW_ROWS);
    const large = await filled(pool, MANY_ROWS);
    await pool.query("CHECKPOINT");
    const rounds = [];
    while (rounds.length < ROUNDS + 3) {
      const order = [
        ["bare", small.bare],
        ["small", small.viaStore],
        ["large", large.viaStore],
      ];
      const round = {};
      for (const [name, handle] of rounds.length % 2 ? order : order.reverse())
        round[name] = await rateOf(handle);
      rounds.push(round);
    }
    const across = (value, digits) => spread(rounds.slice(3).map(value), digits);
    console.log(small.counts);
    console.log(
      `At ${FEW_ROWS} rows the store records ${across(({ small }) => small)} events a second: ${across(({ small, bare }) => small / bare, 2)} of its bare statements.`,
    );
    console.log(
      `At ${MANY_ROWS} rows it reaches ${across(({ small, large }) => large / small, 2)} of that rate.`,
    );
  } finally {
    await server.stop();
  }
}
