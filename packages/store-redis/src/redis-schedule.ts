import { inBatches, type ScheduleEntry, type StoreSchedule } from "@unibee-kit/core/internal";
import { prepareScript, type RedisClient } from "./script-runner.ts";
import { SCHEDULE_SCRIPTS } from "./scripts.ts";

const MAX_PUTS_IN_A_CALL = 500;

/** Each schedule is one sorted set, with the times as scores. */
export function redisSchedule(client: RedisClient, prefix: string): StoreSchedule {
  function operation(operationName: keyof StoreSchedule) {
    const script = prepareScript(client, SCHEDULE_SCRIPTS[operationName]);
    return (name: string, ...args: (string | number)[]): Promise<string[]> =>
      script([`${prefix}:schedule:${name}`], args.map(String));
  }
  const put = operation("put");
  const add = operation("add");
  const remove = operation("remove");
  const timeOf = operation("timeOf");
  const count = operation("count");
  const range = operation("range");

  /** By the schedule's name. Puts that are made together share one command. */
  const batchedPuts = new Map<string, (entry: ScheduleEntry) => Promise<void>>();
  const createBatchedPut = (name: string) =>
    inBatches<ScheduleEntry, void>(MAX_PUTS_IN_A_CALL, async (entries) => {
      await put(name, ...entries.flatMap(({ id, at }) => [at, id]));
      return [];
    });

  return {
    put(name, id, at) {
      const batchedPut = batchedPuts.get(name) ?? createBatchedPut(name);
      batchedPuts.set(name, batchedPut);
      return batchedPut({ id, at });
    },
    add: async (name, id, at) => Number((await add(name, id, at))[0]),
    remove: async (name, id) => void (await remove(name, id)),
    async timeOf(name, id) {
      const [at] = await timeOf(name, id);
      return at === undefined ? undefined : Number(at);
    },
    count: async (name, until) => Number((await count(name, until))[0]),
    async range(name, { from, until, offset, limit }) {
      const reply = await range(name, from, until, offset, limit);
      const entries: ScheduleEntry[] = [];
      for (let index = 0; index < reply.length; index += 2)
        entries.push({ id: reply[index] as string, at: Number(reply[index + 1]) });
      return entries;
    },
  };
}
