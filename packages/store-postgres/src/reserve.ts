// The store's statements share the app's pool, whose queue can be seconds long in a burst of
// transactions. So while anyone waits for the pool, the store keeps one connection for itself.
import type { Pool, PoolClient, Queryable } from "./pool.ts";

const CHECK_MS = 50;
/** An app that needs every connection to get on has it back after this long. */
const LONGEST_MS = 10_000;

export function withReserve(pool: Pool): Queryable {
  let reserve: { client?: PoolClient; running: number; last: Promise<unknown> } | undefined;
  let onPool = 0;
  const waiting = (): number => pool.waitingCount ?? 0;

  function keep(held: NonNullable<typeof reserve>, client: PoolClient): void {
    const until = Date.now() + LONGEST_MS;
    let isBroken = false;
    function onError(): void {
      isBroken = true;
      if (reserve === held) reserve = undefined;
    }
    client.on("error", onError);
    held.client = client;
    const timer = setInterval(() => {
      if (reserve === held && (waiting() === 0 || Date.now() > until)) reserve = undefined;
      if (reserve === held || held.running > 0) return;
      clearInterval(timer);
      if (!isBroken) client.off("error", onError);
      client.release(isBroken);
    }, CHECK_MS);
  }

  function ask(): void {
    const held = { running: 0, last: Promise.resolve() };
    reserve = held;
    pool.connect().then(
      (client) => keep(held, client),
      () => {
        reserve = undefined; // The statement that asked fails in the same way.
      },
    );
  }

  return {
    async query(text, values) {
      const held = reserve;
      // Behind its own statements alone, the pool is the faster way.
      if (held?.client && (held.running === 0 || waiting() > onPool)) {
        const { client } = held;
        held.running++;
        // One at a time, since pg deprecates a query on a connection that is busy.
        const result = held.last.then(() => client.query(text, values));
        held.last = result.catch(() => {});
        return result.finally(() => held.running--);
      }
      const { totalCount = 0, idleCount = 0, options: { max = 10 } = {} } = pool;
      if (!held && max > 1 && waiting() >= idleCount + max - totalCount) ask();
      onPool++;
      return pool.query(text, values).finally(() => onPool--);
    },
  };
}
