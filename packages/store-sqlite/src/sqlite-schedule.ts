import { fromColumn, type StoreSchedule, toColumn } from "@unibee-kit/core/internal";
import type { Connection } from "./connection.ts";

type Entry = { id: string; at: number | bigint };

export function sqliteSchedule({ read, write }: Connection, prefix: string): StoreSchedule {
  const named = (name: string) => ({ prefix, name: toColumn(name) });
  const keyed = (name: string, id: string) => ({ ...named(name), id: toColumn(id) });

  return {
    put: (name, id, at) => write((query) => void query("put", { ...keyed(name, id), at })),
    add: (name, id, at) =>
      write((query) => Number(query<Entry>("add", { ...keyed(name, id), at })[0]?.at)),
    remove: (name, id) => write((query) => void query("remove", keyed(name, id))),
    async timeOf(name, id) {
      const [entry] = await read((query) => query<Entry>("timeOf", keyed(name, id)));
      return entry && Number(entry.at);
    },
    async count(name, until) {
      const values = { ...named(name), until };
      const [row] = await read((query) => query<{ total: number }>("count", values));
      return Number(row?.total);
    },
    async range(name, { from, until, offset, limit }) {
      const values = { ...named(name), from, until, offset, limit };
      const entries = await read((query) => query<Entry>("range", values));
      return entries.map(({ id, at }) => ({ id: fromColumn(id) as string, at: Number(at) }));
    },
  };
}
