import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { nextMessage } from "../support/processes.ts";
import { bundleWorker } from "./bundle.ts";
import { GUARDS } from "./guards.ts";

const number = (fallback) => ({ type: "string", default: fallback });
const { values } = parseArgs({
  options: {
    seeds: number("20"),
    from: number("1"),
    seed: { type: "string" },
    without: { type: "string" },
    customers: number("24"),
    minutes: number("100000"),
  },
});
const [count, from, customers, minutes] = [
  values.seed ? 1 : values.seeds,
  values.seed ?? values.from,
  values.customers,
  values.minutes,
].map(Number);
const isGuard = values.without === undefined || Object.hasOwn(GUARDS, values.without);
if (
  !isGuard ||
  ![count, from, customers, minutes].every((value) => Number.isInteger(value) && value > 0)
) {
  console.error(
    `Usage: npm run simulate -- [--seeds 20] [--from 1] [--seed N] [--customers 24] [--minutes N] [--without ${Object.keys(GUARDS).join("|")}]`,
  );
  process.exit(2);
}
const workerFile = await bundleWorker(values.without);

const [startedAt, totals, failed] = [Date.now(), {}, []];
const groups = ["With lookup", "Without"].map((name) => ({ name, counts: {}, problems: {} }));
const seconds = () => Math.round((Date.now() - startedAt) / 1000);
const listed = (counts) =>
  Object.entries(counts)
    .map(([name, value]) => `${value.toLocaleString("en")} ${name}`)
    .join(", ");
let [next, done, shownAt] = [from, 0, startedAt];

function record({ seed, trace, counts, failure, hasLookup, problems }) {
  const group = groups[hasLookup ? 0 : 1];
  for (const [sums, added] of [
    [totals, counts],
    [group.counts, counts],
    [group.problems, problems],
  ])
    for (const [name, value] of Object.entries(added)) sums[name] = (sums[name] ?? 0) + value;
  done++;
  if (values.seed) console.log(`Seed ${seed} has the trace ${trace}`);
  if (failure) {
    failed.push(seed);
    console.log(
      `\nSeed ${seed} FAILED for ${failure.subject}: ${failure.text} (and ${failure.others} more; ${failure.upset ?? "no upset"}, ${hasLookup ? "with" : "no"} lookup)`,
    );
    console.log(
      `${failure.timeline.join("\n")}\nReplay it: npm run simulate -- --seed ${seed} --customers ${customers}${values.without ? ` --without ${values.without}` : ""}`,
    );
  }
  if (Date.now() - shownAt < 15_000) return;
  shownAt = Date.now();
  console.log(
    `${done} of ${count} seeds, ${totals.payments.toLocaleString("en")} payments, ${seconds()} s`,
  );
}

async function work() {
  const child = fork(workerFile, {
    execArgv: ["--max-semi-space-size=96", "--min-semi-space-size=96", "--single-threaded-gc"],
  });
  while (
    next < from + count &&
    seconds() < 60 * minutes &&
    !(values.without && failed.length > 0)
  ) {
    child.send({ seed: next++, customers });
    record(await nextMessage(child));
  }
  child.disconnect();
}

await Promise.all(Array.from({ length: Math.min(count, availableParallelism()) }, work));
const { neededPerson: _, ...volumes } = totals;
console.log(`\n${done} seeds in ${seconds()} s: ${listed(volumes)}.`);
for (const { name, counts, problems } of groups.filter((group) => group.counts.payments)) {
  const share = (count) => `${((100 * count) / (counts.payments + counts.refunds)).toFixed(2)}%`;
  const byCode = Object.entries(problems).map(([code, count]) => `${code} ${share(count)}`);
  console.log(
    `${name}, ${share(counts.neededPerson)} were left for a person: ${byCode.join(", ") || "none"}.`,
  );
}
console.log(
  failed.length > 0
    ? `${failed.length} seeds failed: ${failed.sort((a, b) => a - b).join(", ")}`
    : "No violation.",
);
process.exitCode = failed.length > 0 ? 1 : 0;
