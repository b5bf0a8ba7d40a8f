// One contender in a process of its own. It answers each message with its counters.
import { serve } from "../support/net.ts";
import { CONTENDERS } from "./contenders.ts";

const { name, redis, watchMemory } = JSON.parse(process.argv[2]);
let events = 0;
// Sampled, because the system's own peak is inherited from the parent process.
let peakRss = 0;
function sampleMemory() {
  peakRss = Math.max(peakRss, process.memoryUsage.rss());
}
if (watchMemory) setInterval(sampleMemory, 10);
const { port } = await serve(CONTENDERS[name].app(() => void events++, redis));

process.on("message", () => {
  sampleMemory();
  const { user, system } = process.cpuUsage();
  process.send({ events, cpuMicros: user + system, peakRss });
});
process.on("disconnect", () => process.exit()).send(port);
