// The interfaces that the dashboard reads features through, built on their present internals.
import { inflateSync } from "node:zlib";
import * as internal from "@unibee-kit/core/internal";

type Range = { offset: number; limit: number };

export type FailedEvents = internal.FailedEvents & {
  count(): Promise<number>;
  list(range: Range): Promise<string[]>;
  bodyOf(saved: { body: string }): string;
  lastErrorOf(id: string): Promise<string | undefined>;
  stateOf(id: string): Promise<"completed" | "running" | "open" | undefined>;
};

export function failedEventsOf(receiver: internal.Receiver): FailedEvents {
  const notes = internal.createNotes(receiver.settings.store, receiver.settings);
  const events = internal.createFailedEvents(receiver, notes);
  return {
    ...events,
    count: async () => (await events.ids.glance()).total,
    list: async ({ offset, limit }) =>
      (await events.ids.list()).slice(offset, offset + limit).map(([id]) => id),
    bodyOf: ({ body }) => inflateSync(Buffer.from(body, "base64")).toString(),
    lastErrorOf: async () => undefined,
    stateOf: async (id) => (await receiver.claims.read(internal.eventKey(id)))?.state,
  };
}
