import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Lease, Store } from "@unibee-kit/core";

export const LONG_MS = 600_000;
export const SHORT_MS = 40;
export const RACERS = 50;

export const lease = (times: Partial<Lease> = {}): Lease => ({
  owner: randomUUID(),
  leaseMs: LONG_MS,
  retentionMs: LONG_MS,
  ...times,
});

/** Only waits that are too short could fail a rule, so a slow machine does no harm. */
export const outlast = (): Promise<void> => sleep(3 * SHORT_MS);

/** A missing field and an undefined one are the same. */
export function same(actual: unknown, expected: object): void {
  assert.deepEqual(JSON.parse(JSON.stringify(actual ?? null)), expected);
}

export async function claimed(store: Store, key: string, times?: Partial<Lease>): Promise<Lease> {
  const held = lease(times);
  assert.equal((await store.claim(key, held)).state, "claimed");
  return held;
}

export async function powerless(store: Store, key: string, stale: Lease): Promise<void> {
  assert.equal(await store.renew(key, stale), false, "renew must be refused");
  assert.equal(await store.complete(key, stale, "stale"), false, "complete must be refused");
  assert.equal(await store.release(key, stale, "stale"), false, "release must be refused");
}

async function race(store: Store, key: string, attempt: number): Promise<void> {
  const claims = await Promise.all(Array.from({ length: RACERS }, () => store.claim(key, lease())));
  same(
    claims.filter(({ state }) => state !== "running"),
    [{ state: "claimed", attempt }],
  );
}

export const STORE_RULES: Record<string, (store: Store, key: string) => Promise<void>> = {
  async "a new key is claimed, and then running for others"(store, key) {
    same(await store.claim(key, lease()), { state: "claimed", attempt: 1 });
    same(await store.claim(key, lease()), { state: "running" });
    same(await store.read(key), { state: "running" });
  },

  async "reading changes nothing"(store, key) {
    assert.equal(await store.read(key), undefined);
    same(await store.claim(key, lease()), { state: "claimed", attempt: 1 });
  },

  async "keys are told apart exactly"(store, key) {
    for (const suffix of ["a", "A", "a ", "ä", "{a}", "a:b", "%", "订单"])
      await claimed(store, key + suffix);
  },

  async "a completed key gives its value back unchanged"(store, key) {
    const values = [undefined, "", "1", '{"a":"|\\n"}', "a|b\nc", "订单 ü 🐝", "x".repeat(10_000)];
    for (const [index, value] of values.entries()) {
      assert.equal(
        await store.complete(key + index, await claimed(store, key + index), value),
        true,
      );
      const expected = { state: "completed", ...(value !== undefined && { value }) };
      same(await store.claim(key + index, lease()), expected);
      same(await store.read(key + index), expected);
    }
  },

  async "completion is final, even for its owner, and outlives the lease"(store, key) {
    const owner = await claimed(store, key, { leaseMs: SHORT_MS });
    await store.complete(key, owner, "first");
    await powerless(store, key, owner);
    await outlast();
    same(await store.claim(key, lease()), { state: "completed", value: "first" });
  },

  async "a released key counts its attempts, and its owner has no more say"(store, key) {
    const first = await claimed(store, key);
    assert.equal(await store.release(key, first), true);
    await powerless(store, key, first);
    same(await store.read(key), { state: "open" });
    same(await store.claim(key, lease()), { state: "claimed", attempt: 2 });
  },

  async "a note stays until another replaces it"(store, key) {
    const note = 'a|"b"\nü';
    await store.release(key, await claimed(store, key), note);
    const second = lease();
    same(await store.claim(key, second), { state: "claimed", attempt: 2, note });
    await store.renew(key, second);
    same(await store.read(key), { state: "running", note });
    await store.release(key, second);
    same(await store.read(key), { state: "open", note });
    await store.release(key, await claimed(store, key), "");
    same(await store.read(key), { state: "open", note: "" });
  },

  async "only the owner can renew, complete or release"(store, key) {
    await powerless(store, key, lease());
    assert.equal(await store.read(key), undefined);
    await claimed(store, key);
    await powerless(store, key, lease());
    same(await store.read(key), { state: "running" });
  },

  async "an ended lease frees the key and keeps the attempt count"(store, key) {
    await claimed(store, key, { leaseMs: SHORT_MS });
    await outlast();
    same(await store.read(key), { state: "open" });
    same(await store.claim(key, lease()), { state: "claimed", attempt: 2 });
  },

  async "renewing extends the lease"(store, key) {
    const owner = await claimed(store, key, { leaseMs: SHORT_MS });
    assert.equal(await store.renew(key, { ...owner, leaseMs: LONG_MS }), true);
    await outlast();
    same(await store.claim(key, lease()), { state: "running" });
  },

  async "a late owner can complete while nobody has taken over"(store, key) {
    const owner = await claimed(store, key, { leaseMs: SHORT_MS });
    await outlast();
    assert.equal(await store.complete(key, owner, "late"), true);
    same(await store.read(key), { state: "completed", value: "late" });
  },

  async "a stale owner can neither overwrite nor erase its successor's record"(store, key) {
    const stale = await claimed(store, key, { leaseMs: SHORT_MS });
    await outlast();
    const successor = await claimed(store, key);
    await powerless(store, key, stale);
    assert.equal(await store.complete(key, successor, "kept"), true);
    await powerless(store, key, stale);
    same(await store.read(key), { state: "completed", value: "kept" });
  },

  async "a record is forgotten after its retention"(store, key) {
    const owner = await claimed(store, key, { retentionMs: SHORT_MS });
    await store.complete(key, owner, "old");
    await outlast();
    assert.equal(await store.read(key), undefined);
    same(await store.claim(key, lease()), { state: "claimed", attempt: 1 });
  },

  "one of many simultaneous claims wins a new key": (store, key) => race(store, key, 1),

  async "one of many simultaneous claims wins a released key"(store, key) {
    await store.release(key, await claimed(store, key));
    await race(store, key, 2);
  },

  async "one of many simultaneous claims wins an abandoned key"(store, key) {
    await claimed(store, key, { leaseMs: SHORT_MS });
    await outlast();
    await race(store, key, 2);
  },

  async "a late completion and a takeover never both succeed"(store, key) {
    const keys = Array.from({ length: RACERS }, (_, index) => key + index);
    const owners = await Promise.all(
      keys.map((each) => claimed(store, each, { leaseMs: SHORT_MS })),
    );
    await outlast();
    await Promise.all(
      owners.map(async (owner, index) => {
        const complete = () => store.complete(key + index, owner);
        const takeOver = async () => (await store.claim(key + index, lease())).state === "claimed";
        const wins = await Promise.all(
          index % 2 ? [complete(), takeOver()] : [takeOver(), complete()],
        );
        assert.equal(wins.filter(Boolean).length, 1, "exactly one must succeed");
      }),
    );
  },
};
