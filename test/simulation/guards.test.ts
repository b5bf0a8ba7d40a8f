import { expect, test } from "vitest";
import { startNode } from "../support/programs.ts";
import { GUARDS } from "./guards.ts";

const simulate = (...args) =>
  startNode(["--import", "tsx", "test/simulation/main.ts", "--customers", "4", ...args]).ended;

// Where the search starts for a guard whose loss is rare, only to save time.
const FIRST_SEED = {};

test.each(Object.keys(GUARDS))(
  "without %s, a seed fails and its replay fails in the same way",
  { timeout: 900_000 },
  async (guard) => {
    const found = await simulate(
      "--from",
      FIRST_SEED[guard] ?? "1",
      "--seeds",
      "200",
      "--without",
      guard,
    );
    const [verdict, seed] = /Seed (\d+) FAILED.*/.exec(found.stdout) ?? [];
    expect([found.code, verdict]).toEqual([1, expect.any(String)]);
    expect((await simulate("--seed", seed, "--without", guard)).stdout).toContain(verdict);
  },
);
