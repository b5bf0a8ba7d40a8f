// What the app's callbacks are given.
import type { DeliveryResult } from "../logging/outcomes.ts";

export interface ListenerContext {
  /** Aborts at `timeoutMs`, or when the claim is lost. */
  readonly signal: AbortSignal;
  /** 1 at first, higher after a failure or a crash. */
  readonly attempt: number;
}

export type Listener<Event> = (event: Event, context: ListenerContext) => unknown;

export interface Outcome {
  result: DeliveryResult;
  /** The HTTP status that stands for the result. */
  status: number;
  source: "delivery" | "queue" | "recovery";
  /** Set once the body has been authenticated and parsed. */
  type: string | undefined;
  id: string | undefined;
  durationMs: number;
  /** What the listener, the store or the queue threw. */
  error: unknown;
}
