// Runs the examples and tests of each earlier release against today's code.
// Usage: npm run test:releases -- [--slow] [commit] [filters]
import { execFileSync, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { extractRelease, ROOT } from "../support/releases.ts";
import { correctedSince, EDITS, RELEASES } from "./corrected.ts";

const { values: flags, positionals } = parseArgs({
  options: { slow: { type: "boolean" } },
  allowPositionals: true,
});
const [commit, ...filters] = positionals;
// These test that release's own manual, and edit its own source.
const NOT_PROGRAMS = ["test/docs/**", "test/simulation/**"];
const GIT_DIR = String(
  execFileSync("git", ["rev-parse", "--absolute-git-dir"], { cwd: ROOT }),
).trim();

/** Leaves the release's tests and examples as they are, and makes each entry point today's. */
function pointAtToday(folder) {
  const packages = readdirSync(join(folder, "packages")).map((name) => `packages/${name}`);
  const entries = ["index", "internal", "node"].flatMap((file) =>
    packages.map((path) => `${path}/src/${file}.ts`),
  );
  for (const entry of ["packages/index.ts", ...entries])
    if (existsSync(join(folder, entry)))
      writeFileSync(join(folder, entry), `export * from ${JSON.stringify(join(ROOT, entry))};`);
  const libraries = [".", "test", "examples", ...packages].map((path) => `${path}/node_modules`);
  for (const path of ["dist", ...libraries])
    if (existsSync(join(ROOT, path))) symlinkSync(join(ROOT, path), join(folder, path));
  // A test of the command line compares its version with this file's.
  writeFileSync(join(folder, "package.json"), readFileSync(join(ROOT, "package.json")));
}

/** Gives each test's name and status. A file that could not be loaded counts as one failed test. */
function runTests(folder, mode) {
  const report = join(folder, `report-${mode}.json`);
  const args = [
    "run",
    `--mode=${mode}`,
    "--maxWorkers=3",
    "--reporter=dot",
    "--reporter=json",
    `--outputFile=${report}`,
    ...NOT_PROGRAMS.map((glob) => `--exclude=${glob}`),
    ...filters,
  ];
  // A release's tests build the release before it from the history, and skip if they find none.
  const env = { ...process.env, GIT_DIR };
  spawnSync(join(ROOT, "node_modules/.bin/vitest"), args, { cwd: folder, env, stdio: "inherit" });

  return JSON.parse(readFileSync(report, "utf8")).testResults.flatMap((file) => {
    const tests = file.assertionResults.map(({ fullName, status }) => ({
      name: fullName.trim(),
      status,
    }));
    const isBroken = file.status === "failed" && tests.every(({ status }) => status !== "failed");
    return isBroken ? [{ name: relative(folder, file.name), status: "failed" }] : tests;
  });
}

function resultsOf(release) {
  const parent = mkdtempSync(join(tmpdir(), "unibee-kit-release-"));
  const folder = join(parent, "source");
  try {
    extractRelease(release, folder);
    pointAtToday(folder);
    for (const edit of EDITS[release] ?? []) applyEdit(folder, edit);
    // The one library that a release's tests use and today's do not.
    execFileSync("npm", ["install", "--silent", "--prefix", parent, "@electric-sql/pglite@0.3"]);

    const hasSlowTests = readFileSync(join(folder, "vitest.config.js"), "utf8").includes("slow:");
    const modes = flags.slow && hasSlowTests ? ["test", "slow"] : ["test"];
    return modes.flatMap((mode) => runTests(folder, mode));
  } finally {
    rmSync(parent, { recursive: true, force: true });
  }
}

function applyEdit(folder, { file, from, to }) {
  const text = readFileSync(join(folder, file), "utf8");
  if (!text.includes(from)) throw new Error(`${file} does not contain ${from}`);
  writeFileSync(join(folder, file), text.replace(from, to));
}

const namesWith = (results, status) =>
  results.filter((result) => result.status === status).map(({ name }) => name);

for (const release of commit ? [commit] : RELEASES) {
  const results = resultsOf(release);
  const passed = namesWith(results, "passed");
  const failed = namesWith(results, "failed");
  const corrected = correctedSince(release);

  const broken = failed.filter((name) => !corrected.includes(name));
  const outdated = corrected.filter((name) => passed.includes(name) && !failed.includes(name));
  for (const name of broken) console.log(`Broken: ${name}`);
  for (const name of outdated) console.log(`Listed as corrected, but it passes: ${name}`);
  console.log(
    `${release}: ${passed.length} pass, ${failed.length - broken.length} are corrected, ${broken.length} are broken`,
  );
  if (broken.length > 0 || outdated.length > 0 || passed.length === 0) process.exitCode = 1;
}
