// The one seam between the receiver and what is built on it.
import type { EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { Claims } from "../idempotency/claims.ts";
import { configError } from "../input/validation.ts";
import type { ReconcileCounts } from "../logging/outcomes.ts";
import type { Queue } from "../queue/queue.ts";
import type { Verdict } from "./answers.ts";
import type { Settings } from "./settings.ts";
import type { Webhooks } from "./types.ts";

/** What anything that is built on the receiver gives it. */
export interface Feature {
  /** Lets others find it among `Receiver.features`. */
  readonly kind: string;
  readonly events: readonly EventType[];
  /** Narrows `events` to those that concern this feature. */
  takes?(event: AnyWebhookEvent): boolean;
  /** A throw leaves the event open for a retry. */
  handle?(
    event: AnyWebhookEvent,
    context: { isAutomatic: boolean; unibeeNow: number | undefined },
  ): Promise<unknown>;
  /** The receiver drains and closes it. */
  readonly queue?: Queue | undefined;
  /** Its share of a reconciler pass, before any event is replayed. */
  reconcile?(pass: Pass): Promise<void>;
  /** What has to wait until the pass has read the delivery log. */
  afterLog?(pass: Pass): Promise<void>;
  /** Called once running work has ended. */
  close?(): Promise<void>;
}

/** One pass of the reconciler, as a feature sees it. */
export interface Pass {
  readonly report: ReconcileCounts;
  /** Aborts when the pass should start nothing more. */
  readonly signal: AbortSignal;
  readonly olderThanMs: number;
  /** The newest row of the delivery log that has been read. It shows whether anything happens. */
  readonly newestLogId?: number | undefined;
  track: Receiver["track"];
  /** Runs `work`, and gives whether it succeeded. A failure is noted and does not end the pass. */
  step(name: string, work: () => Promise<unknown>, fields?: object): Promise<boolean>;
  /** A step whose signal aborts after `budgetMs`. What is left waits for the next pass. */
  within(name: string, budgetMs: number, work: (part: Pass) => Promise<unknown>): Promise<void>;
  fail(name: string, error: unknown, fields?: object): void;
}

/** What the receiver gives a feature. */
export interface Receiver {
  readonly settings: Settings;
  readonly claims: Claims;
  /** Aborts when `close()` is called. */
  readonly closing: AbortSignal;
  isClosing(): boolean;
  readonly features: readonly Feature[];
  attach(feature: Feature): void;
  listensTo(type: string): boolean;
  /** Has `close()` wait for `work`. */
  track<T>(work: Promise<T>): Promise<T>;
  /** Handles a body that came from UniBee's API, and so needs no signature. */
  replay(body: string, options?: { isAutomatic: boolean }): Promise<Verdict>;
}

/** Registered, so that a second copy of the kit in the process finds it too. */
export const RECEIVER: unique symbol = Symbol.for("unibee-kit.receiver");

export function receiverOf(webhooks: Webhooks): Receiver {
  const receiver = (webhooks as { [RECEIVER]?: Receiver } | undefined)?.[RECEIVER];
  if (receiver) return receiver;
  throw configError("webhooks must be the object that createWebhooks() returned.");
}

/** Finds the features of one kind. `Wanted` names the little that the caller needs of them. */
export function featuresOf<Wanted extends { readonly kind: string }>(
  receiver: Pick<Receiver, "features">,
  kind: Wanted["kind"],
): Wanted[] {
  return receiver.features.filter((feature) => feature.kind === kind) as unknown as Wanted[];
}
