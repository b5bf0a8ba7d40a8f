import { setTimeout as sleep } from "node:timers/promises";
import { Cluster, Redis } from "ioredis";
import { Redis as Redis5 } from "ioredis5";
import { createClient, createCluster } from "redis";
import { createClient as createClient5 } from "redis5";
import { redisStore } from "unibee-kit/redis";
import { storeConformance } from "unibee-kit/testing";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { delivery, fakeTime, receiver } from "./support/basics.ts";
import { DURABLE, startCluster, startRedis } from "./support/redis-server.ts";
import { checkInterleavings } from "./support/store-model.ts";
import { startRelay } from "./support/store-relay.ts";
import { notesOn } from "./support/store-watch.ts";
import { redisServerPath } from "./support/tools.ts";

const quiet = (client) => client.on("error", () => {});
const close = (client) => ("evalSha" in client ? client.destroy() : client.disconnect());
const CLIENTS = {
  ioredis: (connection) => quiet(new Redis(connection)),
  "node-redis": (socket) => quiet(createClient({ socket })).connect(),
};
const OLDER_CLIENTS = {
  "ioredis 5": (connection) => quiet(new Redis5(connection)),
  "node-redis 5": (socket) => quiet(createClient5({ socket })).connect(),
};

function conforms(connect) {
  let client = null;
  beforeAll(async () => {
    client = await connect();
    return () => close(client);
  });
  const createStore = () => redisStore({ client, prefix: "test" });
  for (const { name, run } of storeConformance(createStore)) test.concurrent(name, run);
  test("any interleaving of operations leaves one owner", () =>
    checkInterleavings(createStore(), { numRuns: 60, pass: sleep }));
}

test("a prefix and a client are required", () => {
  expect(() => redisStore({ client: { evalsha() {} } })).toThrow(/prefix is required/);
  expect(() => redisStore({ client: Promise.resolve(), prefix: "a" })).toThrow(/Await connect/);
});

describe.skipIf(!redisServerPath)("one server", () => {
  let redis = null;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  describe.each(Object.entries({ ...CLIENTS, ...OLDER_CLIENTS }))("through %s", (_, connect) => {
    conforms(() => connect(redis.connection));
  });

  function listening(prefix, client = redis.connect()) {
    const { webhooks } = receiver({ store: redisStore({ client, prefix }) });
    const listener = vi.fn();
    webhooks.onAny(listener);
    return { webhooks, listener };
  }

  test("a new event costs two round trips, and a duplicate one", async () => {
    const client = redis.connect();
    const { webhooks } = listening("trips", client);
    await webhooks.receive(delivery());
    const sent = vi.spyOn(client, "sendCommand");
    const request = delivery();
    await webhooks.receive(request);
    expect(sent).toHaveBeenCalledTimes(2);
    await webhooks.receive(request);
    expect(sent).toHaveBeenCalledTimes(3);
    expect((await client.pttl(`trips:e:${request.headers.eventid}`)) / 86_400_000).toBeCloseTo(
      60,
      1,
    );
  });

  test("servers with one prefix share their work, and services with two do not", async () => {
    const apps = ["billing", "billing", "analytics"].map((prefix) => listening(prefix));
    const request = delivery();
    for (const { webhooks } of apps) await webhooks.receive(request);
    expect(apps.map(({ listener }) => listener.mock.calls.length)).toEqual([1, 0, 1]);
  });

  test("leases run on Redis's clock, and a claim that a client resends is still its own", async () => {
    const store = redisStore({ client: redis.connect(), prefix: "clock" });
    const lease = { owner: "a|b", leaseMs: 600_000, retentionMs: 600_000 };
    await store.claim("key", lease);
    fakeTime({ toFake: ["Date"], now: Date.now() + 86_400_000 });
    expect(await store.claim("key", { ...lease, owner: "other" })).toEqual({ state: "running" });
    expect(await store.claim("key", lease)).toMatchObject({ state: "claimed", attempt: 1 });
  });

  describe.each([
    ["by a swap", (store) => store],
    ["under a lock", (store) => ({ ...store })],
  ])("an update %s, whose answer is lost and which ioredis sends again,", (how, wrap) => {
    const addOne = (saved) => ({ count: (saved?.count ?? 0) + 1 });

    async function twoServers(key) {
      const relay = await startRelay(redis.connection);
      const [cutOff, other] = [relay.connection, {}].map((options) =>
        notesOn(wrap(redisStore({ client: redis.connect(options), prefix: how }))),
      );
      await cutOff.update(key, addOne);
      return { relay, cutOff, other };
    }

    test("is made once, and said to be", async () => {
      const { relay, cutOff, other } = await twoServers("alone");
      relay.loseAnswerTo('"count":2');
      expect(await cutOff.update("alone", addOne)).toEqual({ count: 2 });
      expect(await other.read("alone")).toEqual({ count: 2 });
    });

    test("is made once, and said to be in doubt, if another server has written since", async () => {
      const { relay, cutOff, other } = await twoServers("shared");
      relay.loseAnswerTo('"count":2', () => other.update("shared", addOne));
      await expect(cutOff.update("shared", addOne)).rejects.toThrow("may have been saved");
      expect(await other.read("shared")).toEqual({ count: 3 });
    });
  });

  test("a server that is full still answers the reads that come together with writes", async () => {
    const client = redis.connect();
    const notes = notesOn(redisStore({ client, prefix: "full" }));
    await notes.update("access", () => ({ active: true }));
    await client.config("SET", "maxmemory", 1);
    onTestFinished(() => client.config("SET", "maxmemory", 0));
    const [write, read] = await Promise.allSettled([
      notes.update("other", () => ({})),
      notes.read("access"),
    ]);
    expect(write.reason.message).toContain("OOM");
    expect(read.value).toEqual({ active: true });
  });

  test("a note in an unknown format fails alone among those that share its round trip", async () => {
    const client = redis.connect();
    await client.set("mixed:future", "2|o|x");
    const notes = notesOn(redisStore({ client, prefix: "mixed" }));
    const calls = ["future", "usual"].flatMap((key) => [
      notes.read(key),
      notes.update(key, () => ({})),
    ]);
    const endings = (await Promise.allSettled(calls)).map(({ status }) => status);
    expect(endings).toEqual(["rejected", "rejected", "fulfilled", "fulfilled"]);
    expect(await client.get("mixed:future")).toBe("2|o|x");
  });

  test("a record in an unknown format is left alone and puts the event off", async () => {
    const client = redis.connect();
    await client.set("future:e:ev1", "2|c|x");
    const { webhooks } = listening("future", client);
    expect((await webhooks.receive(delivery("invoice.paid", { eventId: "ev1" }))).status).toBe(503);
    expect(await client.get("future:e:ev1")).toBe("2|c|x");
  });
});

describe.skipIf(!redisServerPath)("a three-node cluster", () => {
  let cluster = null;
  beforeAll(async () => {
    cluster = await startCluster();
  });
  afterAll(() => cluster.stop());

  describe("through ioredis", () => conforms(() => quiet(new Cluster(cluster.seeds))));
  describe("through node-redis", () => {
    conforms(async () => {
      const client = quiet(
        createCluster({ rootNodes: cluster.seeds.map((socket) => ({ socket })) }),
      );
      await client.connect();
      return client;
    });

    test("keys spread over all nodes", async () => {
      expect(Math.min(...(await cluster.keysPerNode()))).toBeGreaterThan(0);
    });
  });
});

describe.skipIf(!redisServerPath).each(Object.entries(CLIENTS))(
  "an outage, through %s",
  (_, connect) => {
    test.each([
      ["a crash", (redis) => redis.kill(), (redis) => redis.start()],
      ["a freeze", (redis) => redis.signal("SIGSTOP"), (redis) => redis.signal("SIGCONT")],
    ])("%s gives 503, forgets nothing and leaves no claim behind", async (_, begin, end) => {
      const redis = await startRedis(DURABLE);
      onTestFinished(redis.stop);
      const client = await connect(redis.connection);
      onTestFinished(() => close(client));
      // The lease outlasts the test, so the retry passes only if the late claim was freed.
      const { webhooks } = receiver({
        store: redisStore({ client, prefix: "outage" }),
        leaseMs: 600_000,
      });
      const listener = vi.fn();
      webhooks.onAny(listener);
      const statusOf = async (request) => (await webhooks.receive(request)).status;
      const [before, during] = [delivery(), delivery()];

      expect(await statusOf(before)).toBe(200);
      await begin(redis);
      expect(await statusOf(during)).toBe(503);
      await end(redis);
      await expect.poll(() => statusOf(during)).toBe(200);
      expect(await statusOf(before)).toBe(200);
      expect(listener).toHaveBeenCalledTimes(2);
    });
  },
);
