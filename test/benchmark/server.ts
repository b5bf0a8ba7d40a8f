// One contender in a process of its own. It answers each message with its counters.
import { serve } from "../support/net.ts";
import { CONTENDERS } from "./contenders.ts";

const { name, redis } = JSON.parse(process.argv[2]);
let events = 0;
const { port } = await serve(CONTENDERS[name].app(() => void events++, redis));

process.on("message", () => {
  const { user, system } = process.cpuUsage();
  process.send({ events, cpuMicros: user + system, peakRssKb: process.resourceUsage().maxRSS });
});
process.on("disconnect", () => process.exit()).send(port);
