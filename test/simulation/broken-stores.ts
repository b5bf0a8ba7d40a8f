// Stores that break their contract in one way each, for the planted faults.

let madeUp = 0;

/** Writes a note whoever held the key last. */
export async function overwrite(store, key, note) {
  const lease = { owner: `intruder-${++madeUp}`, leaseMs: 1000, retentionMs: 10 ** 10 };
  // Both calls are made at once, so that no other comes between them.
  await Promise.all([store.claim(key, lease), store.release(key, lease, note)]);
  return true;
}

/** Each caller finds a key that `matches` unlocked and empty, whatever others have done with it. */
export function withoutMemoryOf(store, matches) {
  const keyFor = (key, owner = ++madeUp) => (matches(key) ? `${key}#${owner}` : key);
  const broken = { ...store, read: (key) => store.read(keyFor(key)) };
  for (const name of ["claim", "renew", "complete", "release"])
    broken[name] = (key, lease, text) => store[name](keyFor(key, lease.owner), lease, text);
  if (store.swap)
    broken.swap = (swaps) => store.swap(swaps.map((swap) => ({ ...swap, key: keyFor(swap.key) })));
  return broken;
}

/** Saves `rewrite(value)` in place of each value under a key that begins with `prefix`. */
export function withRewrittenNotes(store, prefix, rewrite) {
  const noteFor = (key, note) =>
    note !== undefined && key.startsWith(prefix) ? JSON.stringify(rewrite(JSON.parse(note))) : note;
  const broken = {
    ...store,
    release: (key, lease, note) => store.release(key, lease, noteFor(key, note)),
  };
  if (store.swap)
    broken.swap = (swaps) =>
      store.swap(swaps.map((swap) => ({ ...swap, note: noteFor(swap.key, swap.note) })));
  return broken;
}
