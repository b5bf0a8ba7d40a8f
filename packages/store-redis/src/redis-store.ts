import type { Lease, Store } from "@unibee-kit/core";
import { checkPrefix, warnOfUnknownOptions } from "@unibee-kit/core/internal";
import { checkClient, prepareScript, type RedisClient } from "./script-runner.ts";
import { type Operation, SCRIPTS } from "./scripts.ts";

export interface RedisStoreOptions {
  /** Your own client. The store neither connects nor closes it. */
  client: RedisClient;
  /** The same on every server of one service, and different for each service. */
  prefix: string;
}

const pack = (text: string | undefined): string => (text === undefined ? "" : `=${text}`);
const unpack = (packed = ""): string | undefined => (packed === "" ? undefined : packed.slice(1));

/**
 * A store that several servers share and that outlives a restart.
 *
 * @example
 * const store = redisStore({ client: new Redis(process.env.REDIS_URL), prefix: "billing" });
 */
export function redisStore(options: RedisStoreOptions): Store {
  const client = checkClient(options?.client);
  const prefix = checkPrefix(options.prefix);
  warnOfUnknownOptions("redisStore", options, { client: true, prefix: true });

  function operation(name: Operation) {
    const script = prepareScript(client, SCRIPTS[name]);
    return (key: string, lease?: Lease, text?: string): Promise<string[]> =>
      script(`${prefix}:${key}`, lease ? [...leaseArguments(lease), pack(text)] : []);
  }
  function asOwner(name: Operation): Store["complete"] {
    const run = operation(name);
    return async (key, lease, text) => (await run(key, lease, text))[0] === "yes";
  }
  const claim = operation("claim");
  const read = operation("read");

  return {
    async claim(key, lease) {
      const [state, text, attempt] = await claim(key, lease);
      if (state === "claimed") return { state, attempt: Number(attempt), note: unpack(text) };
      return state === "completed" ? { state, value: unpack(text) } : { state: "running" };
    },
    renew: asOwner("renew"),
    complete: asOwner("complete"),
    release: asOwner("release"),
    async read(key) {
      const [state, text] = await read(key);
      if (state === "completed") return { state, value: unpack(text) };
      return state === "running" || state === "open" ? { state, note: unpack(text) } : undefined;
    },
  };
}

function leaseArguments({ owner, leaseMs, retentionMs }: Lease): string[] {
  // The record is split at "|", and an empty owner means released.
  return [encodeURIComponent(owner) || "%", String(leaseMs), String(retentionMs)];
}
