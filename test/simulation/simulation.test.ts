import { expect, test } from "vitest";
import { startNode } from "../support/programs.ts";
import { hasRelease } from "../support/releases.ts";
import { bundleWorker, LAST_RELEASE, startWorker } from "./workers.ts";

test.skipIf(!hasRelease(LAST_RELEASE))("a handful of seeds keep every promise", async () => {
  const main = ["test/simulation/main.ts", "--seeds", "6", "--workers", "1"];
  const { code, stdout } = await startNode(["--import", "tsx", ...main]).ended;
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^6 seeds in .*\n(.*left for a person.*\n)+No violation/m),
  ]);
});

test.skipIf(!hasRelease(LAST_RELEASE))(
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
