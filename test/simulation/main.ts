import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { GUARDS } from "./guards.ts";
import { bundleWorker, CUSTOMERS, startWorker } from "./workers.ts";

const USAGE = `Usage: npm run simulate -- [--seeds 20] [--from 1] [--seed N] [--customers ${CUSTOMERS}] [--workers N] [--minutes N] [--without ${Object.keys(GUARDS).join("|")}]`;
/** A replay shows the whole timeline. */
const TIMELINE_LINES = 25;

const number = (fallback) => ({ type: "string", default: String(fallback) });
const { values } = parseArgs({
  options: {
    seeds: number(20),
    from: number(1),
    seed: { type: "string" },
    without: { type: "string" },
    customers: number(CUSTOMERS),
    workers: number(availableParallelism()),
    minutes: number(100_000),
  },
});
const { without } = values;
const isReplay = values.seed !== undefined;
const count = isReplay ? 1 : Number(values.seeds);
const from = Number(values.seed ?? values.from);
const customers = Number(values.customers);
const workers = Number(values.workers);
const minutes = Number(values.minutes);

const isCount = (value) => Number.isInteger(value) && value > 0;
const isGuard = without === undefined || Object.hasOwn(GUARDS, without);
if (!isGuard || ![count, from, customers, workers, minutes].every(isCount)) {
  console.error(USAGE);
  process.exit(2);
}

const bundle = await bundleWorker();
process.on("exit", bundle.remove);

const startedAt = Date.now();
const seconds = () => Math.round((Date.now() - startedAt) / 1000);
const results = [];
const failed = [];

function sumOf(records) {
  const sums = {};
  for (const [name, value] of records.flatMap(Object.entries))
    sums[name] = (sums[name] ?? 0) + value;
  return sums;
}

function showFailure({ seed, violations, mix }) {
  const setting = [
    mix.upset ?? "no upset",
    mix.hasLookup ? "with lookup" : "no lookup",
    mix.queued ? "queued" : "inline",
    mix.store.hasOnlyFiveOperations ? "five store operations" : "swap and schedule",
  ].join(", ");
  const { subject, text, timeline } = violations[0];
  const others = violations.length - 1;
  console.log(`\nSeed ${seed} FAILED for ${subject}: ${text} (and ${others} more; ${setting})`);
  console.log((isReplay ? timeline : timeline.slice(-TIMELINE_LINES)).join("\n"));
  const flags = `--seed ${seed} --customers ${customers}${without ? ` --without ${without}` : ""}`;
  console.log(`Replay it: npm run simulate -- ${flags}`);
}

let shownAt = startedAt;
function record(result) {
  results.push(result);
  if (isReplay) console.log(`Seed ${result.seed} has the trace ${result.trace}`);
  if (isReplay) console.log(`Its mix is ${JSON.stringify(result.mix)}`);
  if (result.violations.length > 0) {
    failed.push(result.seed);
    showFailure(result);
  }
  if (Date.now() - shownAt < 15_000) return;
  shownAt = Date.now();
  console.log(`${results.length} of ${count} seeds, ${seconds()} s`);
}

let next = from;
async function work() {
  const worker = startWorker(bundle);
  const isFound = () => without && failed.length > 0;
  while (next < from + count && seconds() < 60 * minutes && !isFound())
    record(await worker.run({ seed: next++, customers, without }));
  worker.stop();
}

function showShares(name, group) {
  if (group.length === 0) return;
  const { payments, refunds, neededPerson } = sumOf(group.map(({ counts }) => counts));
  const share = (some) => `${((100 * some) / (payments + refunds)).toFixed(2)}%`;
  const problems = Object.entries(sumOf(group.map((result) => result.problems)));
  const byCode = problems.map(([code, some]) => `${code} ${share(some)}`).join(", ");
  console.log(`${name}, ${share(neededPerson)} were left for a person: ${byCode || "none"}.`);
}

await Promise.all(Array.from({ length: Math.min(count, workers) }, work));

const { neededPerson: _, ...volumes } = sumOf(results.map(({ counts }) => counts));
const listed = Object.entries(volumes).map(([name, sum]) => `${sum.toLocaleString("en")} ${name}`);
const cpuSeconds = Math.round(results.reduce((sum, { cpuMs }) => sum + cpuMs, 0) / 1000);
const took = `${seconds()} s (${cpuSeconds} s of CPU)`;
console.log(`\n${results.length} seeds in ${took}: ${listed.join(", ")}.`);
showShares(
  "With lookup",
  results.filter(({ mix }) => mix.hasLookup),
);
showShares(
  "Without",
  results.filter(({ mix }) => !mix.hasLookup),
);

if (failed.length > 0) {
  console.log(`${failed.length} seeds failed: ${failed.sort((a, b) => a - b).join(", ")}`);
  process.exitCode = 1;
} else if (without && results.every(({ hits }) => hits === 0)) {
  console.log(`Taking out ${without} changed nothing in these seeds. See guards.ts.`);
  process.exitCode = 2;
} else {
  console.log("No violation.");
}
