import type { AnyWebhookEvent } from "../events/event.ts";
import type { Once, OnceSettings } from "../idempotency/once.ts";
import type { Queue } from "../queue/queue.ts";
import { configError } from "../validation.ts";
import type { InFlight } from "./in-flight.ts";
import type { Listeners } from "./listeners.ts";
import type { Outcome, Webhooks } from "./types.ts";

/** What the gateway and recovery need from a receiver, and users do not. */
export interface Internals {
  settings: OnceSettings;
  once: Once;
  inFlight: InFlight;
  subscribe: Listeners["add"];
  /** Handles a body that came from UniBee's API, and so needs no signature. */
  recover(body: string): Promise<Outcome>;
  /**
   * Whether an event announces External money that nothing here will move, which it also logs.
   * The first gateway replaces the default.
   */
  checkUntaken: (event: AnyWebhookEvent) => boolean | Promise<boolean>;
  /** Has `close()` drain and close a queue. */
  adoptQueue(queue: Queue): void;
}

export const INTERNALS: unique symbol = Symbol.for("unibee-kit.webhooks");

export function internalsOf(webhooks: Webhooks): Internals {
  const internals = (webhooks as { [INTERNALS]?: Internals } | undefined)?.[INTERNALS];
  if (internals) return internals;
  throw configError("webhooks must be the object that createWebhooks() returned.");
}
