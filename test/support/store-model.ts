import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { expect } from "vitest";

const LONG_MS = 600_000;
const step = fc.record({
  operation: fc.constantFrom("claim", "claim", "renew", "complete", "release", "stall"),
  worker: fc.nat(2),
});

/** Plays random turns of three workers on one key, against a model that has at most one owner. */
export function checkInterleavings(store, { numRuns, pass }) {
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 30, size: "max" }),
    async (steps) => {
      const key = randomUUID();
      const tokens = ["none-0", "none-1", "none-2"];
      const model = { owner: undefined, live: false, attempt: 0, completedBy: undefined };
      const leaseOf = (owner, leaseMs = LONG_MS) => ({ owner, leaseMs, retentionMs: LONG_MS });

      for (const { operation, worker } of steps) {
        if (operation === "claim") {
          const token = randomUUID();
          const claim = await store.claim(key, leaseOf(token));
          if (model.completedBy)
            expect(claim).toEqual({ state: "completed", value: model.completedBy });
          else if (model.live) expect(claim).toEqual({ state: "running" });
          else {
            expect(claim).toMatchObject({ state: "claimed", attempt: ++model.attempt });
            tokens[worker] = token;
            Object.assign(model, { owner: token, live: true });
          }
          continue;
        }

        // To stall is to shrink the lease to a millisecond and let that pass.
        const token = tokens[worker];
        const stalls = operation === "stall";
        const done = await store[stalls ? "renew" : operation](
          key,
          leaseOf(token, stalls ? 1 : LONG_MS),
          token,
        );
        expect(done).toBe(token === model.owner);
        if (!done) continue;
        if (stalls) await pass(5);
        model.live = operation === "renew";
        if (operation === "complete") model.completedBy = token;
        if (operation === "complete" || operation === "release") model.owner = undefined;
      }
    },
  );
  return fc.assert(property, { seed: 20260615, numRuns });
}
