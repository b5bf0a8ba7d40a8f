import { afterAll, beforeAll, expect, test } from "vitest";
import { GUARDS } from "./guards.ts";
import { dice, pickMix } from "./mix.ts";
import { bundleWorker, startWorker } from "./workers.ts";

const SEEDS = 200;

let bundle = null;
let worker = null;
beforeAll(async () => {
  bundle = await bundleWorker();
  worker = startWorker(bundle);
});
afterAll(() => {
  worker.stop();
  bundle.remove();
});

/** Tries the first 200 seeds, beginning with the one that found it last, until one finds it. */
async function search(without) {
  const { firstSeed, needs = () => true } = GUARDS[without];
  let hits = 0;
  for (let tried = 0; tried < SEEDS; tried++) {
    const seed = 1 + ((firstSeed - 1 + tried) % SEEDS);
    if (!needs(pickMix(dice(seed)))) continue;
    const broken = await worker.run({ seed, without });
    hits += broken.hits;
    if (broken.violations.length === 0) continue;
    if ((await worker.run({ seed })).violations.length === 0) return broken;
  }
  throw new Error(
    hits === 0
      ? `Taking out ${without} no longer changes anything. Bring it up to date in guards.ts.`
      : `Taking out ${without} changed something ${hits} times, and no check noticed.`,
  );
}

test.each(Object.keys(GUARDS))(
  "without %s, a seed fails that passes with it, and its replay fails in the same way",
  { timeout: 900_000 },
  async (without) => {
    const { seed, violations } = await search(without);
    if (seed !== GUARDS[without].firstSeed)
      console.log(`Seed ${seed} finds ${without}. Make that its firstSeed, to save the search.`);
    expect((await worker.run({ seed, without })).violations).toEqual(violations);
  },
);
