import { EVENT_TYPES, type EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import { unknownEventType } from "../events/unknown-event-type.ts";
import type { LazyAbort } from "../idempotency/lazy-abort.ts";
import { configError } from "../input/validation.ts";
import { isTraced, trace } from "../logging/diagnostics.ts";
import type { Listener } from "./callbacks.ts";

export const ANY: unique symbol = Symbol("any");
export type Topic = EventType | typeof ANY;

export interface Run {
  attempt: number;
  abort: LazyAbort;
  /** The reconciler has replayed the event. */
  isAutomatic: boolean;
  /** The time on UniBee's clock. A replayed event does not tell it. */
  unibeeNow: number | undefined;
}

export interface Subscriber {
  run(event: AnyWebhookEvent, run: Run): unknown;
  /** The user's function, by which `off` finds this entry. */
  listener?: Listener<never>;
  name?: string | undefined;
  /** It stands for the emitter's listeners, which no event waits for. */
  isPassive?: boolean;
  /** Narrows a topic, so that an event that nobody takes is not recorded as handled. */
  accepts?(event: AnyWebhookEvent): boolean;
}

export interface Listeners {
  add(topics: readonly Topic[], subscriber: Subscriber): () => void;
  remove(listener: Listener<never>, topics?: readonly Topic[]): void;
  matching(event: AnyWebhookEvent): readonly Subscriber[];
  /** Whether any listens that is not passive. */
  has(type: string): boolean;
  topics(): Topic[];
}

export function checkEventTypes(types: EventType | readonly EventType[]): EventType[] {
  const names = [...new Set([types].flat())];
  if (names.length === 0) throw configError("The list of event types is empty.");
  for (const name of names) {
    if (EVENT_TYPES.includes(name)) continue;
    throw unknownEventType(
      String(name),
      EVENT_TYPES,
      "For an event newer than the kit, use onAny.",
    );
  }
  return names;
}

// One getter for every context, since making one for each event is slow. It is the context's own
// property, so that it survives a spread.
const ABORT = Symbol("abort");
const SIGNAL = {
  enumerable: true,
  get(this: { [ABORT]: LazyAbort }): AbortSignal {
    return this[ABORT].signal;
  },
};

const isChoosy = ({ accepts }: Subscriber): boolean => accepts !== undefined;

export function runnerFor(listener: Listener<never>, name: string | undefined): Subscriber["run"] {
  return (event, { attempt, abort }) => {
    const context = Object.defineProperty({ attempt, [ABORT]: abort }, "signal", SIGNAL) as never;
    if (!isTraced("listener")) return listener(event as never, context);
    const about = { eventId: event.id, eventType: event.type, name, attempt };
    return trace("listener", about, () => listener(event as never, context));
  };
}

export function createListeners(): Listeners {
  const NONE: readonly Subscriber[] = [];
  // A list is replaced and never changed, so that an event under way keeps its own.
  const byTopic = new Map<string | symbol, readonly Subscriber[]>();
  const on = (topic: string | symbol): readonly Subscriber[] => byTopic.get(topic) ?? NONE;
  const topics = (): Topic[] => [...byTopic.keys()] as Topic[];

  function removeWhere(from: readonly Topic[], test: (subscriber: Subscriber) => boolean): void {
    for (const topic of from) {
      const rest = on(topic).filter((subscriber) => !test(subscriber));
      if (rest.length > 0) byTopic.set(topic, rest);
      else byTopic.delete(topic);
    }
  }

  function checkName(name: string, added: readonly Topic[]): void {
    if (typeof name !== "string" || name === "") {
      throw configError("A listener's name must be a string that is not empty.");
    }
    const overlapping = added.includes(ANY) ? topics() : [...added, ANY];
    if (overlapping.flatMap(on).some((other) => other.name === name)) {
      throw configError(
        `Two listeners of one event are named "${name}", so one would be skipped. Rename one.`,
      );
    }
  }

  return {
    add(added, subscriber) {
      if (subscriber.name !== undefined) checkName(subscriber.name, added);
      for (const topic of added) byTopic.set(topic, [...on(topic), subscriber]);
      return () => removeWhere(added, (other) => other === subscriber);
    },
    remove: (listener, from = topics()) =>
      removeWhere(from, (other) => other.listener === listener),
    matching(event) {
      const all = byTopic.has(ANY) ? [...on(event.type), ...on(ANY)] : on(event.type);
      return all.some(isChoosy) ? all.filter(({ accepts }) => accepts?.(event) ?? true) : all;
    },
    has: (type) => on(type).some(({ isPassive }) => !isPassive),
    topics,
  };
}
