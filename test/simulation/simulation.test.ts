import { expect, test } from "vitest";
import { startNode } from "../support/programs.ts";
import { hasRelease } from "../support/releases.ts";
import { dice, pickMix } from "./mix.ts";
import { bundleWorker, startWorker } from "./workers.ts";

const HANDFUL = [1, 2, 3, 4, 5, 6];

test("the handful of seeds has both kinds of store, a web server, and 0.2.0's code", () => {
  const mixes = HANDFUL.map((seed) => pickMix(dice(seed)));
  const valuesOf = (choice) => new Set(mixes.map(choice));
  const both = new Set([true, false]);
  expect(valuesOf((mix) => mix.store.hasOnlyFiveOperations)).toEqual(both);
  expect(valuesOf((mix) => mix.webServers > 0)).toEqual(both);
  expect(valuesOf((mix) => mix.runsLastRelease)).toEqual(both);
});

test.skipIf(!hasRelease())("a handful of seeds keep every promise", async () => {
  const main = ["test/simulation/main.ts", "--seeds", `${HANDFUL.length}`, "--workers", "1"];
  const { code, stdout } = await startNode(["--import", "tsx", ...main]).ended;
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^6 seeds in .*\n(.*left for a person.*\n)+No violation/m),
  ]);
});

test.skipIf(!hasRelease())(
  "a seed gives the same trace alone as after another seed, whose trace differs",
  async ({ onTestFinished }) => {
    const bundle = await bundleWorker();
    const [fresh, used] = [startWorker(bundle), startWorker(bundle)];
    onTestFinished(() => {
      fresh.stop();
      used.stop();
      bundle.remove();
    });

    const other = await used.run({ seed: 8 });
    const { trace } = await fresh.run({ seed: 7 });
    expect((await used.run({ seed: 7 })).trace).toBe(trace);
    expect(other.trace).not.toBe(trace);
  },
);
