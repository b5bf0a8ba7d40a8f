import type { Lease, Store } from "@unibee-kit/core";
import { checkPrefix, warnOfUnknownOptions, withAbilities } from "@unibee-kit/core/internal";
import { redisSchedule } from "./redis-schedule.ts";
import { redisSwap } from "./redis-swap.ts";
import { pack, toRecord, unpack } from "./replies.ts";
import { beginWrite } from "./resends.ts";
import { checkClient, prepareScript, type RedisClient } from "./script-runner.ts";
import { type Operation, SCRIPTS } from "./scripts.ts";

export interface RedisStoreOptions {
  /** Your own client. The store neither connects nor closes it. */
  client: RedisClient;
  /** The same on every server of one service, and different for each service. */
  prefix: string;
}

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
    return (key: string, lease?: Lease, text?: string, ...more: string[]): Promise<string[]> =>
      script([`${prefix}:${key}`], lease ? [...leaseArguments(lease), pack(text), ...more] : []);
  }
  function asOwner(name: Operation): Store["complete"] {
    const run = operation(name);
    return async (key, lease, text) => (await run(key, lease, text))[0] === "yes";
  }
  const claim = operation("claim");
  const release = operation("release");
  const read = operation("read");

  const store: Store = {
    async claim(key, lease) {
      const [state, text, attempt] = await claim(key, lease);
      if (state === "claimed") return { state, attempt: Number(attempt), note: unpack(text) };
      return state === "completed" ? { state, value: unpack(text) } : { state: "running" };
    },
    renew: asOwner("renew"),
    complete: asOwner("complete"),
    async release(key, lease, note) {
      if (note === undefined) return (await release(key, lease))[0] === "yes";
      const write = beginWrite(client);
      const [answer] = await release(key, lease, note, write.token);
      if (answer !== "yes") write.confirmRefusal();
      return answer === "yes";
    },
    read: async (key) => toRecord(...(await read(key))),
  };
  return withAbilities(store, {
    swap: redisSwap(client, prefix),
    schedule: redisSchedule(client, prefix),
  });
}

function leaseArguments({ owner, leaseMs, retentionMs }: Lease): string[] {
  // The record is split at "|", and an empty owner means released.
  return [encodeURIComponent(owner) || "%", String(leaseMs), String(retentionMs)];
}
