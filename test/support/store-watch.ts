import { memoryStore } from "unibee-kit/memory";
import { guardStore } from "../../packages/core/src/idempotency/guard-store.ts";
import { createNotes } from "../../packages/core/src/idempotency/notes.ts";
import { createLog } from "../../packages/core/src/logging/log.ts";
import { MINUTE, recordingLogger } from "./basics.ts";

export const STORE_KINDS = [
  ["a store with swap and schedule", () => memoryStore()],
  ["a store with five operations", () => ({ ...memoryStore() })],
];

/** The notes of one server, which shares nothing with others but the store. */
export const notesOn = (store) =>
  createNotes(guardStore(store), {
    leaseMs: 30_000,
    retentionMs: 60 * MINUTE,
    holdMs: 10 * MINUTE,
    log: createLog(recordingLogger()),
  });

/** A store with the same abilities, which lists its `calls` and awaits `before` ahead of each. */
export function watched(inner) {
  const store = { calls: [], before: (_operation) => {} };
  function wrap(from, to, names) {
    for (const name of names.filter((each) => from[each])) {
      to[name] = async (...args) => {
        store.calls.push(name);
        await store.before(name);
        return from[name](...args);
      };
    }
    return to;
  }
  if (inner.schedule) store.schedule = wrap(inner.schedule, {}, Object.keys(inner.schedule));
  return wrap(inner, store, ["claim", "renew", "complete", "release", "read", "swap"]);
}
