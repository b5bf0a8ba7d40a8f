import { expect, test } from "vitest";
import { startNode } from "../support/programs.ts";
import { GUARDS } from "./guards.ts";

// Few customers save time, but two servers seldom meet at one lock among so few.
const CUSTOMERS = { "locking-first": "12", "owner-check": "12" };

test.each(Object.keys(GUARDS))(
  "without %s, a seed fails that passes with it, and its replay fails in the same way",
  { timeout: 900_000 },
  async (guard) => {
    const main = ["test/simulation/main.ts", "--customers", CUSTOMERS[guard] ?? "4"];
    const simulate = (...args) => startNode(["--import", "tsx", ...main, ...args]).ended;
    const found = await simulate("--seeds", "200", "--without", guard);
    const [verdict, seed] = /Seed (\d+) FAILED.*/.exec(found.stdout) ?? [];
    expect([found.code, verdict]).toEqual([1, expect.any(String)]);
    expect((await simulate("--seed", seed, "--without", guard)).stdout).toContain(verdict);
    expect((await simulate("--seed", seed)).stdout).toContain("No violation.");
  },
);
