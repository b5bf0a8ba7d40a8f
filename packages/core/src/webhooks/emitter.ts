// `webhooks.emitter`: for what needs no retry. Its listeners count for `eventTypes()`, and cannot fail.
import { EventEmitter } from "eventemitter3";
import type { EventType } from "../events/catalogue.ts";
import type { WebhookEvent } from "../events/event.ts";
import { type Log, observe } from "../logging/log.ts";
import type { Outcome } from "./callbacks.ts";
import { checkEventTypes } from "./listeners.ts";

export type EmitterEvents = { [Type in EventType]: [event: WebhookEvent<Type>] } & {
  outcome: [outcome: Outcome];
};
export type Emitter = EventEmitter<EmitterEvents>;

type Listener = (value: unknown) => unknown;

/** `subscribe` is called for a type's first listener, and what it returns after its last has gone. */
export function createEmitter(log: Log, subscribe: (type: EventType) => () => void): Emitter {
  const emitter = new EventEmitter();
  const { on, once, removeListener, removeAllListeners } = EventEmitter.prototype;
  const subscribed = new Map<string, () => void>();
  const guarded = new WeakMap<Listener, Listener>();

  function guard(listener: Listener): Listener {
    function safely(this: unknown, value: unknown): void {
      // Each gets a copy, so that none can change what the next one hears.
      observe(log, "A listener of emitter or onOutcome", listener.bind(this), {
        ...(value as object),
      });
    }
    if (!guarded.has(listener)) guarded.set(listener, safely);
    return guarded.get(listener) as Listener;
  }

  const adding = (add: typeof on) => (name: string, listener: Listener, context?: unknown) => {
    // Node's `events.once` listens for `error` too.
    const [type] = name === "outcome" || name === "error" ? [] : checkEventTypes(name as EventType);
    add.call(emitter, name, typeof listener === "function" ? guard(listener) : listener, context);
    if (type && !subscribed.has(type)) subscribed.set(type, subscribe(type));
    return emitter;
  };

  function unsubscribeUnused(): typeof emitter {
    for (const [type, unsubscribe] of subscribed)
      if (emitter.listenerCount(type) === 0 && subscribed.delete(type)) unsubscribe();
    return emitter;
  }

  function off(name: string, listener?: Listener, context?: unknown, onlyOnce?: boolean) {
    removeListener.call(
      emitter,
      name,
      listener && (guarded.get(listener) ?? listener),
      context,
      onlyOnce,
    );
    return unsubscribeUnused();
  }

  return Object.assign(emitter, {
    on: adding(on),
    addListener: adding(on),
    once: adding(once),
    off,
    removeListener: off,
    removeAllListeners: (name?: string) =>
      removeAllListeners.call(emitter, name) && unsubscribeUnused(),
  }) as unknown as Emitter;
}
