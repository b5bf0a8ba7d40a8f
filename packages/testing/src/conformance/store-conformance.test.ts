import { memoryStore } from "unibee-kit/memory";
import { expect, test } from "vitest";
import { storeConformance } from "./store-conformance.ts";

const anyOwner = (lease) => ({ ...lease, owner: "anyone" });

test.each([
  [
    "checks no owner",
    (inner) => ({
      claim: (key, lease) => inner.claim(key, anyOwner(lease)),
      complete: (key, lease, value) => inner.complete(key, anyOwner(lease), value),
    }),
    /stale owner/,
  ],
  [
    "reads, then writes",
    (inner) => ({
      async claim(key, lease) {
        const before = await inner.read(key);
        const claim = await inner.claim(key, lease);
        return before ? claim : { state: "claimed", attempt: 1 };
      },
    }),
    /simultaneous claims wins a new key/,
  ],
  [
    "never ends a lease",
    (inner) => ({ claim: (key, lease) => inner.claim(key, { ...lease, leaseMs: 1e9 }) }),
    /ended lease/,
  ],
  [
    "drops values",
    (inner) => ({ complete: (key, lease) => inner.complete(key, lease) }),
    /value back/,
  ],
  [
    "swaps without comparing",
    (inner) => ({
      async swap([swap]) {
        return inner.swap([{ ...swap, expected: (await inner.read(swap.key))?.note }]);
      },
    }),
    /only over the expected note/,
  ],
  [
    "moves an id that is added again",
    ({ schedule }) => ({
      schedule: { ...schedule, add: (name, id, at) => schedule.put(name, id, at).then(() => at) },
    }),
    /put moves an id/,
  ],
])("a store that %s fails the suite", async (_, flaw, rule) => {
  const cases = storeConformance(() => {
    const inner = memoryStore();
    return { ...inner, ...flaw(inner) };
  });
  await expect(cases.find(({ name }) => rule.test(name)).run()).rejects.toMatchObject({
    name: "AssertionError",
  });
});

test("a store with only the five operations passes", async () => {
  const { claim, renew, complete, release, read } = memoryStore();
  const cases = storeConformance(() => ({ claim, renew, complete, release, read }));
  await expect(Promise.all(cases.map(({ run }) => run()))).resolves.toHaveLength(cases.length);
});
