import { createHash } from "node:crypto";
import { configError, explainReadOnly, isReadOnly } from "@unibee-kit/core/internal";

export interface IoRedis {
  evalsha(sha: string, keyCount: number, ...args: string[]): Promise<unknown>;
  eval(source: string, keyCount: number, ...args: string[]): Promise<unknown>;
}

export interface NodeRedis {
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  eval(source: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

/** An ioredis or node-redis client, for one server or a cluster. */
export type RedisClient = IoRedis | NodeRedis;

export type Script = (keys: string[], args: string[]) => Promise<string[]>;

export function checkClient(client: RedisClient): RedisClient {
  const has = (method: string): boolean => typeof Object(client)[method] === "function";
  // Upstash's HTTP client and node-redis 3 have an `evalsha` too, with other arguments or a callback.
  const isLookAlike =
    has("evalshaRo") || has("createScript") || (has("send_command") && !has("defineCommand"));
  if (has("evalSha") || (has("evalsha") && !isLookAlike)) return client;
  throw configError(
    "client must be an ioredis or node-redis client, version 5 or later. Await connect() if it is async. For Upstash, give ioredis its rediss:// address.",
  );
}

/** After a failover the address leads to the new primary, but the open connection does not. */
function reconnect(client: RedisClient): void {
  const { status, isCluster } = client as { status?: string; isCluster?: boolean };
  if (status === "ready" && !isCluster) Object(client).disconnect(true);
}

/** Runs a script by its hash, and sends the source only to a server that does not have it. */
export function prepareScript(client: RedisClient, source: string): Script {
  const sha = createHash("sha1").update(source).digest("hex");

  function call(cached: boolean, keys: string[], args: string[]): Promise<unknown> {
    if ("evalSha" in client) {
      const options = { keys, arguments: args };
      return cached ? client.evalSha(sha, options) : client.eval(source, options);
    }
    return cached
      ? client.evalsha(sha, keys.length, ...keys, ...args)
      : client.eval(source, keys.length, ...keys, ...args);
  }

  return async (keys, args) => {
    const reply = await call(true, keys, args)
      .catch((error) =>
        String(error).includes("NOSCRIPT") ? call(false, keys, args) : Promise.reject(error),
      )
      .catch((error) => {
        if (isReadOnly(error)) reconnect(client);
        throw explainReadOnly(error);
      });
    if (!Array.isArray(reply))
      throw new Error("its client does not answer as ioredis or node-redis would");
    // A client can be set to hand back Buffers.
    return reply.map(String);
  };
}
