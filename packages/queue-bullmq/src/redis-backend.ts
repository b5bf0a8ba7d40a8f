import { explainReadOnly, messageOf } from "@unibee-kit/core/internal";
import { type ConnectionOptions, createNodeRedisClient, Queue } from "bullmq";
import type { Backend, Consumer, Producer } from "./backend.ts";
import { PatientWorker } from "./patient-worker.ts";

/** Taking a job needs memory too, so a Redis that is quite full could never be drained. */
const MAX_SHARE_OF_MEMORY = 0.8;
const RECHECK_MS = 1000;

type Fields = Record<string, unknown>;

const adapters = new WeakMap<object, ConnectionOptions>();

function prepare(connection: ConnectionOptions): ConnectionOptions {
  const given = connection as Fields;
  if ("isOpen" in given) {
    // BullMQ's adapter passes node-redis's errors on even after close(), when nobody listens.
    const adapter =
      adapters.get(given) ?? createNodeRedisClient(given as never).on("error", () => {});
    adapters.set(given, adapter as ConnectionOptions);
    return adapter as ConnectionOptions;
  }
  if (typeof given.connect === "function") return connection;
  // After a failover the address leads to the new primary, but the open connection does not.
  const reconnectOnError = ({ message }: Error): boolean => message.includes("READONLY");
  return { reconnectOnError, ...given } as ConnectionOptions;
}

function identityOf(connection: ConnectionOptions, prefix = "bull"): string {
  const { options = connection, startupNodes } = connection as Fields;
  const { url, host, port, path, db, database, socket, sentinels, name } = options as Fields;
  const address = String(url ?? "").replace(/\/\/.*@/, "//");
  const parts = {
    prefix,
    address,
    host,
    port,
    path,
    db,
    database,
    socket,
    sentinels,
    name,
    startupNodes,
  };
  return JSON.stringify(parts, Object.keys(parts));
}

export function redisBackend(given: ConnectionOptions, prefix: string | undefined): Backend {
  const shared = { connection: prepare(given), ...(prefix && { prefix }), skipVersionCheck: false };
  let room = { bytes: 0, isFull: false, checkedAt: Number.NEGATIVE_INFINITY };

  async function measureRoom(producer: Producer): Promise<typeof room> {
    // A user who may not run INFO gets no such warning.
    const info = await (await producer.getBackend().client).info().catch(() => "");
    const [used = 0, max = 0] = ["used_memory", "maxmemory"].map((field) =>
      Number(new RegExp(`^${field}:(\\d+)`, "m").exec(info)?.[1] ?? 0),
    );
    const bytes = max > 0 ? max * MAX_SHARE_OF_MEMORY - used : Number.POSITIVE_INFINITY;
    return { bytes, isFull: bytes <= 0, checkedAt: Date.now() };
  }

  return {
    identity: identityOf(given, prefix),
    openProducer: (name) => new Queue(name, { ...shared }),
    openConsumer: (name, process, tuning) =>
      new PatientWorker(name, process, { ...tuning, ...shared }) as Consumer,

    explain(error) {
      // BullMQ runs INFO only to learn the version, so the next connection does without.
      if (/NOPERM.*'info'|unknown command .info/i.test(messageOf(error)))
        shared.skipVersionCheck = true;
      return explainReadOnly(error);
    },

    async checkRoom(producer, bytes) {
      // Counted several times over, for Redis's own overhead and for what other servers add.
      room.bytes -= 8 * bytes;
      if ((room.bytes < 0 && !room.isFull) || Date.now() - room.checkedAt > RECHECK_MS)
        room = await measureRoom(producer);
      if (room.isFull)
        throw new Error(
          `Redis has used ${100 * MAX_SHARE_OF_MEMORY}% of its maxmemory, so no more events are stored. Start more workers or raise maxmemory`,
        );
    },

    async migrate() {},
  };
}
