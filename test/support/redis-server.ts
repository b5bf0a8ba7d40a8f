import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { freePort } from "./net.ts";
import { outputMatching, stopProcess, until } from "./processes.ts";
import { redisServerPath } from "./tools.ts";

export const DURABLE = ["--appendonly", "yes", "--appendfsync", "always"];

/** A redis-server of its own, on a free loopback port. */
export async function startRedis(settings = []) {
  if (!redisServerPath) throw new Error("redis-server is not on the PATH. Install Redis first.");
  const [host, port] = ["127.0.0.1", await freePort()];
  const folder = mkdtempSync(join(tmpdir(), "unibee-kit-redis-"));
  const clients = [];
  let child = null;

  async function start() {
    child = spawn(redisServerPath, [
      "--bind",
      host,
      "--port",
      port,
      "--dir",
      folder,
      "--save",
      "",
      ...settings,
    ]);
    await outputMatching(child, /Ready to accept connections/);
  }
  await start();

  return {
    connection: { host, port },
    start,
    kill: () => stopProcess(child),
    signal: (name) => child.kill(name),
    connect(options) {
      clients.push(new Redis({ host, port, ...options }).on("error", () => {}));
      return clients.at(-1);
    },
    async stop() {
      for (const client of clients) client.disconnect();
      await stopProcess(child);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export async function startCluster() {
  const nodes = [];
  for (const [from, to] of [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ]) {
    const busPort = await freePort();
    const server = await startRedis(["--cluster-enabled", "yes", "--cluster-port", busPort]);
    const admin = server.connect();
    await admin.cluster("ADDSLOTSRANGE", from, to);
    for (const other of nodes)
      await admin.cluster("MEET", "127.0.0.1", other.server.connection.port, other.busPort);
    nodes.push({ server, admin, busPort });
  }
  for (const { admin } of nodes) {
    await until("the cluster", async () =>
      (await admin.cluster("INFO")).includes("cluster_state:ok"),
    );
  }
  return {
    seeds: nodes.map(({ server }) => server.connection),
    keysPerNode: () => Promise.all(nodes.map(({ admin }) => admin.dbsize())),
    stop: () => Promise.all(nodes.map(({ server }) => server.stop())),
  };
}
