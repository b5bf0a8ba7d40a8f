// One contender in a process of its own.
import { CONTENDERS } from "./contenders.ts";
import { serveWithCounters } from "./counters.ts";

const { name, redis, watchMemory } = JSON.parse(process.argv[2]);
await serveWithCounters((onEvent) => CONTENDERS[name].app(onEvent, redis), { watchMemory });
