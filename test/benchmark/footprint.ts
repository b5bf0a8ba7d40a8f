import { setTimeout as sleep } from "node:timers/promises";
import { createWebhooks } from "unibee-kit";
import { redisStore } from "unibee-kit/redis";
import { KEY, newEventId } from "./bodies.ts";
import { startChild } from "./children.ts";
import { unibeeHeaders } from "./contenders.ts";
import { sized } from "./size.ts";
import { cpuBySize } from "./throughput.ts";

async function inProcess(settings) {
  const child = await startChild("in-process.ts", { sizes: [1], ...settings }, ["--expose-gc"]);
  await child.stop();
  return child.first;
}

export async function memoryFootprint() {
  console.log(
    "| Memory store | Heap, bytes a key | µs an event | Of that, the store |\n| --- | --- | --- | --- |",
  );
  for (const full of [false, true]) {
    for (const keys of sized([100_000, 1_000_000], [1000])) {
      const { bytesPerKey, micros, storeMicros } = await inProcess({ keys, full });
      const label = `${keys.toLocaleString("en")} keys${full ? ", full" : ""}`;
      console.log(
        `| ${label} | ${bytesPerKey.toFixed(0)} | ${micros[0].toFixed(1)} | ${storeMicros.toFixed(1)} |`,
      );
    }
  }
}

export async function bodySizes() {
  const measures = {
    "Over HTTP": await cpuBySize(),
    "In receive() alone": (await inProcess({ keys: 10_000, sizes: [1, 10] })).micros,
  };
  for (const [where, [small, large]] of Object.entries(measures)) {
    console.log(
      `${where}, 9.6 KB take ${small.toFixed(0)} µs and 96 KB ${large.toFixed(0)} µs: ${(large / small).toFixed(1)} times as long.`,
    );
  }
}

export async function redisFootprint(redis) {
  const client = redis.connect();
  const webhooks = createWebhooks({
    apiKey: KEY,
    store: redisStore({ client, prefix: "billing" }),
  });
  webhooks.onAny(() => {});
  const used = async () => Number(/used_memory:(\d+)/.exec(await client.info("memory"))[1]);
  function send() {
    const body = `{"eventId":"${newEventId()}","eventType":"user.updated"}`;
    return webhooks.receive({ headers: unibeeHeaders(body), body });
  }

  await send();
  await client.flushall();
  const empty = await used();
  // The second count is just past a doubling of Redis's hash tables, which is the worst case.
  for (const keys of sized([100_000, 132_000], [1000])) {
    while ((await client.dbsize()) < keys) await Promise.all(Array.from({ length: 200 }, send));
    const each = async () => (((await used()) - empty) / keys).toFixed(0);
    const atOnce = await each();
    await sleep(sized(10_000, 0)); // Redis moves to a doubled table bit by bit, and then frees the old one.
    console.log(
      `Redis holds ${keys.toLocaleString("en")} events in ${await each()} bytes each (${atOnce} right after writing).`,
    );
  }
}
