// Seeds run in processes of their own, since each replaces the global clock. A worker runs the kit's
// source as one bundle, which is much faster than under a TypeScript loader.
import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";
import { nextMessage } from "../support/processes.ts";
import { builtRelease } from "../support/releases.ts";

export const CUSTOMERS = 8;

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Gives the bundle's file, and a function that deletes it. */
export async function bundleWorker() {
  const outDir = mkdtempSync(join(tmpdir(), "unibee-kit-simulation-"));
  await build({
    config: false,
    entry: inRepository("test/simulation/worker.ts"),
    outDir,
    alias: {
      "unibee-kit/last-release": await builtRelease(),
      "unibee-kit/memory": inRepository("packages/store-memory/src/index.ts"),
      "unibee-kit": inRepository("packages/core/src/index.ts"),
    },
    deps: { alwaysBundle: [/./], onlyBundle: false },
    dts: false,
    logLevel: "silent",
  });
  return {
    file: join(outDir, "worker.mjs"),
    remove: () => rmSync(outDir, { recursive: true, force: true }),
  };
}

export function startWorker({ file }) {
  const child = fork(file, {
    execArgv: ["--max-semi-space-size=96", "--min-semi-space-size=96", "--single-threaded-gc"],
  });
  return {
    /** Runs one seed at a time. */
    run({ seed, customers = CUSTOMERS, without }) {
      child.send({ seed, customers, without });
      return nextMessage(child);
    },
    stop: () => child.connected && child.disconnect(),
  };
}
