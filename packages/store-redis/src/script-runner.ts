import { createHash } from "node:crypto";
import { configError } from "@unibee-kit/core/internal";

interface IoRedis {
  evalsha(sha: string, keyCount: number, ...args: string[]): Promise<unknown>;
  eval(source: string, keyCount: number, ...args: string[]): Promise<unknown>;
}

interface NodeRedis {
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  eval(source: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

/** An ioredis or node-redis client, for one server or a cluster. */
export type RedisClient = IoRedis | NodeRedis;

export type Script = (key: string, args: string[]) => Promise<string[]>;

export function checkClient(client: RedisClient): void {
  const { evalsha, evalSha } = (client ?? {}) as Partial<IoRedis & NodeRedis>;
  if (typeof (evalsha ?? evalSha) === "function") return;
  throw configError(
    "client must be an ioredis or node-redis client. Await connect() if it is async.",
  );
}

/** Runs a script by its hash, and sends the source only to a server that does not have it. */
export function prepareScript(client: RedisClient, source: string): Script {
  const sha = createHash("sha1").update(source).digest("hex");

  function call(cached: boolean, key: string, args: string[]): Promise<unknown> {
    if ("evalSha" in client) {
      const options = { keys: [key], arguments: args };
      return cached ? client.evalSha(sha, options) : client.eval(source, options);
    }
    return cached ? client.evalsha(sha, 1, key, ...args) : client.eval(source, 1, key, ...args);
  }

  return async (key, args) => {
    let reply: unknown;
    try {
      reply = await call(true, key, args);
    } catch (error) {
      if (!String(error).includes("NOSCRIPT")) throw error;
      reply = await call(false, key, args);
    }
    // A client can be set to hand back Buffers.
    return (reply as unknown[]).map(String);
  };
}
