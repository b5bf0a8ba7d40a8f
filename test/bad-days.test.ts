// Stores and queues whose server misbehaves.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { bullmqQueue } from "unibee-kit/bullmq";
import { redisStore } from "unibee-kit/redis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BACKENDS } from "./support/backends.ts";
import { delivery, receiver } from "./support/basics.ts";
import { freePort } from "./support/net.ts";
import { startNode } from "./support/programs.ts";
import { startRedis } from "./support/redis-server.ts";
import { redisServerPath } from "./support/tools.ts";

async function started(start, ...settings) {
  const server = await start(...settings);
  onTestFinished(server.stop);
  return server;
}

function listening(options) {
  const { webhooks, logger } = receiver(options);
  onTestFinished(webhooks.close);
  const listener = vi.fn();
  webhooks.onAny(listener);
  const send = async (overrides) =>
    (await webhooks.receive(delivery("invoice.paid", overrides))).status;
  return { webhooks, logger, send, handled: () => listener.mock.calls.length };
}
const queued = (options) => listening({ queue: bullmqQueue({ name: "b", ...options }) });

/** A program that uses a queue, closes it when its input ends, and should then end by itself. */
const program = (options) => `
import { createWebhooks } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery } from "unibee-kit/testing";
const queue = bullmqQueue({ name: "b", ...${JSON.stringify(options)} });
const webhooks = createWebhooks({ apiKey: "key", store: memoryStore(), queue, logger: { warn() {}, error() {} } });
webhooks.onAny(() => {});
console.log((await webhooks.receive(buildDelivery("invoice.paid", {}, { apiKey: "key" }))).status);
process.stdin.resume().on("end", webhooks.close);`;

for (const { name, start, isMissing } of BACKENDS) {
  describe.skipIf(isMissing).concurrent(`a queue on ${name}`, () => {
    test.for(["never reached", "lost"])(
      "lets the process exit if its server was %s",
      async (how, { expect, onTestFinished }) => {
        const server = await start();
        onTestFinished(server.stop);
        if (how === "never reached") await server.kill();
        const { child, output, ended } = startNode(
          ["--input-type=module", "--eval", program(server.queueOptions)],
          { onTestFinished },
        );
        await expect.poll(() => output.stdout).toBe(how === "lost" ? "200\n" : "503\n");
        if (how === "lost") await server.kill();
        child.stdin.end();
        expect(await ended).toMatchObject({ code: 0, stderr: "" });
      },
    );
  });

  test.skipIf(isMissing)(
    `a queue recovers from a first connection to ${name} that failed`,
    async () => {
      const server = await started(start);
      await server.kill();
      const { connection } = server.queueOptions;
      const { send, handled } = queued(
        connection ? { connection: { ...connection, lazyConnect: true } } : server.queueOptions,
      );
      expect(await send()).toBe(503);
      await server.start();
      await expect.poll(send).toBe(200);
      await expect.poll(handled).toBeGreaterThan(0);
    },
  );
}

describe.skipIf(!redisServerPath)("Redis", () => {
  test("works for a user who may not run INFO", async () => {
    const { connection } = await started(startRedis, [
      "--user",
      "app",
      "on",
      ">pw",
      "~*",
      "&*",
      "+@all",
      "-@dangerous",
    ]);
    const { send, handled } = queued({
      connection: { ...connection, username: "app", password: "pw" },
    });
    await expect.poll(send).toBe(200);
    await expect.poll(handled).toBeGreaterThan(0);
  });

  test("gives 503 before a backlog fills it, so that workers can drain it", async () => {
    const { connection } = await started(startRedis, ["--maxmemory", "8mb"]);
    const { send, logger } = queued({ connection, worker: false });
    let stored = 0;
    while ((await send({ metadata: { pad: "x".repeat(20_000) } })) === 200) stored++;
    expect(logger.text()).toContain("raise maxmemory");
    await expect.poll(queued({ connection }).handled).toBe(stored);
    await expect.poll(send).toBe(200);
  });

  test("is not hammered while it is full, and the worker goes on afterwards", async () => {
    const redis = await started(startRedis);
    const [admin, { connection }] = [redis.connect(), redis];
    await queued({ connection, worker: false }).send();
    await admin.config("SET", "maxmemory", "1");
    const { handled, logger } = queued({ connection });
    await expect.poll(logger.text).toContain("OOM");
    await sleep(500);
    expect(
      Number(/errorstat_OOM:count=(\d+)/.exec(await admin.info("errorstats"))[1]),
    ).toBeLessThan(20);
    await admin.config("SET", "maxmemory", "0");
    await expect.poll(handled).toBe(1);
  });

  test("a node-redis connection can drop after the queue has closed", async () => {
    const redis = await started(startRedis);
    const dropped = vi.fn();
    const connection = await createClient({ socket: redis.connection })
      .on("error", dropped)
      .connect();
    onTestFinished(() => connection.destroy());
    const { webhooks, send } = queued({ connection });
    expect(await send()).toBe(200);
    await webhooks.close();
    await redis.connect().call("CLIENT", "KILL", "TYPE", "normal");
    await expect.poll(() => dropped.mock.calls.length).toBeGreaterThan(0);
    expect(await connection.ping()).toBe("PONG");
  });

  test("after a failover the store and the queue find the new primary", async () => {
    const [old, next] = [await started(startRedis), await started(startRedis)];
    let primary = old;
    // Stands for the address that a hosted Redis points at whichever server is the primary.
    const address = createServer((socket) => {
      const upstream = connect(primary.connection).on("error", () => socket.destroy());
      socket
        .on("error", () => upstream.destroy())
        .pipe(upstream)
        .pipe(socket);
    });
    await once(address.listen(0, "127.0.0.1"), "listening");
    const connection = { host: "127.0.0.1", port: address.address().port };
    const client = new Redis(connection).on("error", () => {});
    onTestFinished(() => client.disconnect() ?? address.close());
    const inline = listening({ store: redisStore({ client, prefix: "b" }) });
    const viaQueue = queued({ connection });
    expect([await inline.send(), await viaQueue.send()]).toEqual([200, 200]);
    await expect.poll(viaQueue.handled).toBe(1);

    primary = next;
    await old.connect().replicaof("127.0.0.1", await freePort());
    expect(await inline.send()).toBe(503);
    expect(inline.logger.text()).toContain("read-only replica");
    for (const { send } of [inline, viaQueue]) await expect.poll(send).toBe(200);
    await expect.poll(viaQueue.handled).toBe(2);
  });

  test("a deduplication key that has outlived its job does not swallow a resend", async () => {
    const redis = await started(startRedis);
    await queued({ connection: redis.connection, worker: false }).send({ eventId: "ev1" });
    await redis.connect().del("bull:b:1", "bull:b:wait");
    const { send, handled } = queued({ connection: redis.connection });
    await send({ eventId: "ev1" });
    await expect.poll(handled).toBe(1);
  });
});

test.each([
  ["Upstash's", { evalsha() {}, evalshaRo() {} }],
  ["node-redis 3's", { evalsha() {}, send_command() {} }],
])("a client like %s is refused at start-up", (_, client) => {
  expect(() => redisStore({ client, prefix: "b" })).toThrow(
    "must be an ioredis or node-redis client",
  );
});
