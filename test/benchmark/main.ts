import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { startRedis } from "../support/redis-server.ts";
import { accessChecks } from "./access.ts";
import { bundleSizes } from "./bundles.ts";
import { bodySizes, memoryFootprint, redisFootprint } from "./footprint.ts";
import { loadOnRequests } from "./load-on-requests.ts";
import { meterRates } from "./meter.ts";
import { postgresRates } from "./postgres.ts";
import { reconcilerPasses } from "./reconciler.ts";
import { sized } from "./size.ts";
import { storeTraffic } from "./store-traffic.ts";
import { throughput } from "./throughput.ts";
import { uploads } from "./uploads.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: sized("25", "1") },
    only: { type: "string", default: "" },
    small: { type: "boolean" },
  },
});
const PARTS = {
  throughput: (redis) => throughput(redis, Number(values.rounds), values.only),
  access: () => accessChecks(Number(values.rounds)),
  reconciler: reconcilerPasses,
  traffic: storeTraffic,
  load: loadOnRequests,
  meter: (redis) => meterRates(redis, Number(values.rounds)),
  postgres: postgresRates,
  memory: memoryFootprint,
  redis: redisFootprint,
  sizes: bodySizes,
  uploads,
  bundles: bundleSizes,
};
if (!positionals.every((name) => name in PARTS) || !(Number(values.rounds) >= 1)) {
  console.error(
    `Usage: npm run bench -- [${Object.keys(PARTS).join(" ")}] [--rounds 25] [--only <pattern of contenders>] [--small]`,
  );
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}. Medians with quartiles, or means ± their 95% interval.`,
);
const redis = await startRedis();
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    console.log(`\n## ${name}\n`);
    const startedAt = Date.now();
    await PARTS[name](redis);
    console.log(`(${Math.round((Date.now() - startedAt) / 1000)} s)`);
  }
} finally {
  await redis.stop();
}
// Calls that still wait for their turn would keep the process alive.
process.exit();
