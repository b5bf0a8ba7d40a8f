// The one seam between the receiver and what is built on it.
import type { EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { Claims } from "../idempotency/claims.ts";
import type { LazyAbort } from "../idempotency/lazy-abort.ts";
import type { Queue } from "../queue/queue.ts";
import { configError } from "../validation.ts";
import type { Verdict } from "./answers.ts";
import type { InFlight } from "./in-flight.ts";
import type { Settings } from "./settings.ts";
import type { Webhooks } from "./types.ts";

/** What a gateway, or anything else that handles events for the user, gives the receiver. */
export interface Feature {
  /** Lets others find it among `Receiver.features`. */
  readonly kind: string;
  readonly events: readonly EventType[];
  /** Narrows `events`, as a gateway does to its own payments. */
  takes?(event: AnyWebhookEvent): boolean;
  /** A throw leaves the event open for a retry. */
  handle(event: AnyWebhookEvent, abort: LazyAbort): Promise<unknown>;
  /** A refund's body does not say what kind of gateway it has, but a feature can ask UniBee. */
  isExternalRefund?(event: AnyWebhookEvent): Promise<boolean>;
  /** The receiver drains and closes it. */
  readonly queue?: Queue | undefined;
}

/** What the receiver gives a feature. */
export interface Receiver {
  readonly settings: Settings;
  readonly claims: Claims;
  readonly inFlight: InFlight;
  readonly features: readonly Feature[];
  attach(feature: Feature): void;
  /** Handles a body that came from UniBee's API, and so needs no signature. */
  replay(body: string): Promise<Verdict>;
}

/** Registered, so that a second copy of the kit in the process finds it too. */
export const RECEIVER: unique symbol = Symbol.for("unibee-kit.receiver");

export function receiverOf(webhooks: Webhooks): Receiver {
  const receiver = (webhooks as { [RECEIVER]?: Receiver } | undefined)?.[RECEIVER];
  if (receiver) return receiver;
  throw configError("webhooks must be the object that createWebhooks() returned.");
}

export function featuresOf<F extends Feature>(receiver: Receiver, kind: F["kind"]): F[] {
  return receiver.features.filter((feature): feature is F => feature.kind === kind);
}
