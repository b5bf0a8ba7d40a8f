import { parseArgs } from "node:util";
import { SQLITE, STORES } from "../support/backends.ts";
import { runFaults } from "./run-faults.ts";

const { values } = parseArgs({
  options: {
    payments: { type: "string", default: "2000" },
    seed: { type: "string", default: "1" },
  },
});
const [payments, seed] = [values.payments, values.seed].map(Number);
if (!(payments >= 100 && Number.isInteger(payments) && seed >= 0 && Number.isInteger(seed))) {
  console.error("--payments must be a whole number from 100, and --seed a whole number.");
  process.exit(2);
}

const runs = STORES.flatMap((storage) => [true, false].map((crashes) => ({ storage, crashes })));
for (const { storage, crashes } of runs) {
  for (const queued of storage === SQLITE ? [false] : [false, true]) {
    const startedAt = Date.now();
    const result = await runFaults({ payments, seed, queued, crashes, storage });
    const failed =
      result.lost +
        result.doubled +
        result.eventsLost +
        (result.wrongWallets ?? 0) +
        (crashes ? 0 : result.repeatedCalls) >
      0;
    const title = `${storage.name}, ${queued ? "queued" : "inline"}, ${crashes ? "with" : "without"} crashes`;
    console.log(
      `${failed ? "FAILED" : "ok"}: ${title}, ${Math.round((Date.now() - startedAt) / 1000)} s`,
      result,
    );
    if (failed) process.exitCode = 1;
  }
}
