import { expect, test } from "vitest";
import { startNode } from "../support/programs.ts";
import { hasRelease } from "../support/releases.ts";

const simulate = (...args) =>
  startNode(["--import", "tsx", "test/simulation/main.ts", "--customers", "6", ...args]).ended;

test.skipIf(!hasRelease())("a handful of seeds keep every promise", async () => {
  const { code, stdout } = await simulate("--seeds", "6");
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^6 seeds in .*\n(.*left for a person.*\n)+No violation/m),
  ]);
});

test.skipIf(!hasRelease())(
  "one seed gives the same trace twice, and another seed a different one",
  async () => {
    const runs = await Promise.all(["7", "7", "8"].map((seed) => simulate("--seed", seed)));
    const [first, second, other] = runs.map(({ stdout }) => /trace (\w{64})/.exec(stdout)[1]);
    expect(first).toBe(second);
    expect(first).not.toBe(other);
  },
);
