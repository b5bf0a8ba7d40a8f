// Builds an earlier release from the repository's history, so that tests can run its real code.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const LAST_RELEASE = "49be67d";
// Below node_modules, so that it finds the libraries that it imports.
const CACHE = join(ROOT, "node_modules/.cache/releases");

export function hasRelease(commit = LAST_RELEASE) {
  try {
    execFileSync("git", ["cat-file", "-e", commit], { cwd: ROOT, stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

export function extractRelease(commit, folder, path = ".") {
  if (!hasRelease(commit))
    throw new Error(`Commit ${commit} is not in this checkout. Run git fetch --unshallow.`);
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", commit, path], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "-C", folder], { input });
}

/** Gives the path of a module with that release's core. */
export async function builtRelease(commit = LAST_RELEASE) {
  const built = join(CACHE, `${commit}.mjs`);
  if (existsSync(built)) return built;
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "source-"));
  extractRelease(commit, folder, "packages/core/src");
  await build({
    config: false,
    entry: join(folder, "packages/core/src/index.ts"),
    outDir: join(folder, "dist"),
    tsconfig: false,
    dts: false,
    logLevel: "silent",
  });
  renameSync(join(folder, "dist/index.mjs"), built);
  rmSync(folder, { recursive: true });
  return built;
}
