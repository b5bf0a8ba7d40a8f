import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { until } from "../support/processes.ts";

/** Serves the app that `build` makes, and answers each of the parent's messages with its counters. */
export async function serveWithCounters(build, { watchMemory } = {}) {
  let events = 0;
  // Sampled, because the system's own peak is inherited from the parent process.
  let peakRss = 0;
  function sampleMemory() {
    peakRss = Math.max(peakRss, process.memoryUsage.rss());
  }
  if (watchMemory) setInterval(sampleMemory, 10);
  const server = createServer(await build(() => void events++));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const connections = promisify(server.getConnections.bind(server));

  process.on("message", async (question) => {
    if (question === "closed")
      await until("connections to close", async () => (await connections()) === 0, { everyMs: 2 });
    sampleMemory();
    const { user, system } = process.cpuUsage();
    process.send({ events, cpuMicros: user + system, peakRss });
  });
  process.on("disconnect", () => process.exit()).send(server.address().port);
}
