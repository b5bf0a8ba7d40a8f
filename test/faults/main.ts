import { parseArgs } from "node:util";
import { runFaults } from "./run-faults.ts";

const { values } = parseArgs({
  options: {
    payments: { type: "string", default: "10000" },
    seed: { type: "string", default: "1" },
  },
});
const [payments, seed] = [values.payments, values.seed].map(Number);
if (!(payments >= 100 && Number.isInteger(payments) && seed >= 0 && Number.isInteger(seed))) {
  console.error("--payments must be a whole number from 100, and --seed a whole number.");
  process.exit(2);
}

for (const crashes of [true, false]) {
  for (const queued of [false, true]) {
    const startedAt = Date.now();
    const result = await runFaults({ payments, seed, queued, crashes });
    const failed =
      result.lost + result.doubled + result.eventsLost + (crashes ? 0 : result.repeatedCalls) > 0;
    const title = `${queued ? "queued" : "inline"}, ${crashes ? "with" : "without"} crashes`;
    console.log(
      `${failed ? "FAILED" : "ok"}: ${title}, ${Math.round((Date.now() - startedAt) / 1000)} s`,
      result,
    );
    if (failed) process.exitCode = 1;
  }
}
