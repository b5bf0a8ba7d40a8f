// Measures `receive` without HTTP. It runs as a child, with the garbage collector exposed.
import { createWebhooks } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { KEY, newBody, newEventId } from "./bodies.ts";
import { unibeeHeaders } from "./contenders.ts";
import { median } from "./statistics.ts";

const { keys, full, sizes } = JSON.parse(process.argv[2]);
const logger = { warn() {}, error: console.error };
const store = memoryStore({ maxEntries: full ? keys : 4_000_000, logger });
const webhooks = createWebhooks({ apiKey: KEY, store, logger });
let events = 0;
webhooks.onAny(() => void events++);

const signed = (body) => ({ headers: unibeeHeaders(body), body });

async function microsEach(count, make, run) {
  const inputs = Array.from({ length: count }, make);
  const startedAt = performance.now();
  for (const input of inputs) await run(input);
  return (1000 * (performance.now() - startedAt)) / count;
}

async function receive(delivery) {
  const before = events;
  await webhooks.receive(delivery);
  if (events !== before + 1) throw new Error("An event was not handled");
}

async function claimAndComplete(key) {
  const lease = { owner: key, leaseMs: 30_000, retentionMs: 86_400_000 };
  await store.claim(key, lease);
  await store.complete(key, lease);
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const emptyHeap = heapUsed();
// A full store turns over once, so that it is measured in its steady state.
for (let sent = 0; sent < (full ? 2 * keys : keys); sent++) {
  await receive(signed(`{"eventId":"${newEventId()}","eventType":"user.updated"}`));
}
const bytesPerKey = (heapUsed() - emptyHeap) / keys;

const [perSize, storeOnly] = [sizes.map(() => []), []];
for (let round = 0; round < 15; round++) {
  for (const [index, times] of sizes.entries()) {
    perSize[index].push(await microsEach(1000 / times, () => signed(newBody(times)), receive));
  }
  storeOnly.push(await microsEach(1000, () => `e:${newEventId()}`, claimAndComplete));
}
process.send({ bytesPerKey, micros: perSize.map(median), storeMicros: median(storeOnly) });
