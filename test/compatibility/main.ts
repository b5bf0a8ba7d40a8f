// Runs the examples and tests of each earlier release against today's code.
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
import { join } from "node:path";
import { extractRelease, ROOT } from "../support/releases.ts";
import { CORRECTED, EDITS } from "./corrected.ts";

const [commit, ...filters] = process.argv.slice(2);
// These test that release's own manual, and edit its own source.
const NOT_PROGRAMS = ["test/docs/**", "test/simulation/**"];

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

function failuresOf(release) {
  const parent = mkdtempSync(join(tmpdir(), "unibee-kit-release-"));
  const [folder, report] = [join(parent, "source"), join(parent, "report.json")];
  try {
    extractRelease(release, folder);
    pointAtToday(folder);
    for (const { file, from, to } of EDITS[release] ?? [])
      writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replace(from, to));
    // The one library that a release's tests use and today's do not.
    execFileSync("npm", ["install", "--silent", "--prefix", parent, "@electric-sql/pglite@0.3"]);
    const args = [
      ...["run", "--maxWorkers=2", "--reporter=dot", "--reporter=json", `--outputFile=${report}`],
      ...NOT_PROGRAMS.map((glob) => `--exclude=${glob}`),
      ...filters,
    ];
    const config = readFileSync(join(folder, "vitest.config.js"), "utf8");
    return (config.includes("slow:") ? ["test", "slow"] : ["test"]).flatMap((mode) => {
      const vitest = join(ROOT, "node_modules/.bin/vitest");
      spawnSync(vitest, [...args, `--mode=${mode}`], { cwd: folder, stdio: "inherit" });
      return JSON.parse(readFileSync(report, "utf8")).testResults.flatMap((file) => {
        const failed = file.assertionResults.filter(({ status }) => status === "failed");
        if (file.status === "failed" && failed.length === 0) return [file.name];
        return failed.map(({ fullName }) => fullName.trim());
      });
    });
  } finally {
    rmSync(parent, { recursive: true, force: true });
  }
}

for (const release of commit ? [commit] : Object.keys(CORRECTED)) {
  const [failed, corrected] = [failuresOf(release), Object.keys(CORRECTED[release])];
  const wrong = [
    ...failed.filter((name) => !corrected.includes(name)).map((name) => `Broken: ${name}`),
    ...corrected
      .filter((name) => filters.length === 0 && !failed.includes(name))
      .map((name) => `Listed as corrected, but it passes: ${name}`),
  ];
  console.log(`${release}: ${wrong.join("\n") || `passes, but for ${failed.length} corrected`}`);
  if (wrong.length > 0) process.exitCode = 1;
}
