import type { EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent, WebhookEvent } from "../events/event.ts";
import type { Store } from "../idempotency/store.ts";
import type { Logger } from "../logging/log.ts";
import type { Queue } from "../queue/queue.ts";
import type { ApiKeys } from "../signing/keys.ts";
import type { RawBody } from "../signing/webhook-signature.ts";
import type { Answer } from "./answers.ts";
import type { Listener, Outcome } from "./callbacks.ts";
import type { Emitter } from "./emitter.ts";

export type { Listener, ListenerContext, Outcome } from "./callbacks.ts";

export interface WebhooksOptions {
  /** The API key, which UniBee signs with. Give the old and the new one during a rotation. */
  apiKey: ApiKeys;
  store: Store;
  /** Accept a request with no signature and the right Bearer: the portal's Resend, UniBee 1.8. */
  allowUnsigned?: boolean;
  /** Default: 5 MiB. */
  maxBodyBytes?: number;
  /** When to answer 503 and abort `signal`. Default: 60 seconds. */
  timeoutMs?: number;
  /** How long a crashed process keeps its claims. Default: 30 seconds. */
  leaseMs?: number;
  /** How long a handled event is remembered. Default: 60 days, as long as UniBee can resend. */
  retentionMs?: number;
  /** Acknowledge once the event is stored, and run the listeners in a worker. */
  queue?: Queue;
  /** Default: the console. */
  logger?: Logger;
}

export interface ListenerOptions {
  /** Records this listener's success by itself, so that another's failure does not rerun it. */
  name?: string;
}

export type DeliveryHeaders = Headers | Record<string, string | string[] | undefined>;

export interface Delivery {
  headers: DeliveryHeaders;
  /** The bytes as sent, or a function that reads at most `maxBytes` of them. */
  body: RawBody | ((maxBytes: number) => Promise<RawBody | UnreadBody>);
}

/** Why a body could not be read. */
export interface UnreadBody {
  unread: "too_large" | "body_consumed" | "aborted";
}

export interface Webhooks {
  /** Listens to one or several event types. Returns a function that stops listening. */
  on<Type extends EventType>(
    type: Type | readonly Type[],
    listener: Listener<WebhookEvent<Type>>,
    options?: ListenerOptions,
  ): () => void;
  /** Listens to every event, including those that are newer than the kit. */
  onAny(listener: Listener<AnyWebhookEvent>, options?: ListenerOptions): () => void;
  /** Removes a listener from the given types. */
  off(type: EventType | readonly EventType[], listener: Listener<never>): void;
  /** Removes a listener everywhere, also one given to `onAny`. */
  off(listener: Listener<never>): void;
  /** Hears how each delivery ended, for logs and metrics. A throw in it changes nothing. */
  onOutcome(observer: (outcome: Outcome) => unknown): () => void;
  /**
   * Emits each event once this process has handled it, and each `outcome`. Nothing is retried for it.
   *
   * @example
   * webhooks.emitter.on("invoice.paid", ({ data }) => livePage.send(data.invoiceId));
   */
  readonly emitter: Emitter;
  /** What has a listener, for `webhookEndpoints.ensure`. `"*"` stands for `onAny`. */
  eventTypes(): (EventType | "*")[];
  /** Handles one request and gives the answer to send. It never rejects. */
  receive(delivery: Delivery): Promise<Answer>;
  /** `receive` for Next.js, Hono and other Fetch API servers. */
  fetch(request: Request): Promise<Response>;
  /** Answers 503 from now on, waits for running work and closes the queues. */
  close(): Promise<void>;
}
