// The worker runs the kit's source as one bundle, which is much faster than under a TypeScript loader.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";
import { builtRelease } from "../support/releases.ts";
import { GUARDS } from "./guards.ts";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function removing(guard) {
  const left = new Set(GUARDS[guard]);
  return {
    name: "remove-guard",
    transform(source, id) {
      let code = source;
      for (const edit of left) {
        const [file, text, standIn] = edit;
        if (id.endsWith(file) && code.includes(text) && left.delete(edit))
          code = code.replace(text, standIn);
      }
      return code;
    },
    generateBundle() {
      if (left.size > 0)
        throw new Error(
          `The guard ${guard} has changed, so update guards.ts: ${[...left][0].join(" | ")}`,
        );
    },
  };
}

export async function bundleWorker(withoutGuard) {
  const outDir = mkdtempSync(join(tmpdir(), "unibee-kit-simulation-"));
  process.on("exit", () => rmSync(outDir, { recursive: true, force: true }));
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
    plugins: [removing(withoutGuard)],
    dts: false,
    logLevel: "silent",
  });
  return join(outDir, "worker.mjs");
}
