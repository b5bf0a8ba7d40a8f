import type { EventType } from "../events/catalogue.ts";
import { createClaims } from "../idempotency/claims.ts";
import { configError } from "../input/validation.ts";
import { waitAtMost } from "../runtime/timing.ts";
import { ANSWERS, type Answer } from "./answers.ts";
import { createDeliver } from "./deliver.ts";
import { createEmitter } from "./emitter.ts";
import { runJob } from "./event-queue.ts";
import { type Feature, RECEIVER, type Receiver } from "./feature.ts";
import { answerFetchRequest } from "./fetch-request.ts";
import { createInFlight } from "./in-flight.ts";
import { eventKey } from "./keys.ts";
import {
  ANY,
  checkEventTypes,
  createListeners,
  runnerFor,
  type Subscriber,
  type Topic,
} from "./listeners.ts";
import { createRouter } from "./router.ts";
import { resolveSettings } from "./settings.ts";
import type {
  Delivery,
  Listener,
  ListenerOptions,
  Outcome,
  Webhooks,
  WebhooksOptions,
} from "./types.ts";

const LAST_ANSWERS_MS = 5000;

const answerTo = ({ result }: Outcome): Answer => ANSWERS[result];

/**
 * Creates the receiver: it verifies UniBee's webhooks and runs your listeners once per event.
 *
 * @example
 * const webhooks = createWebhooks({ apiKey, store: memoryStore() });
 * webhooks.on("invoice.paid", (event) => sendReceipt(event.data));
 */
export function createWebhooks(options: WebhooksOptions): Webhooks {
  const settings = resolveSettings(options);
  const { queue, log } = settings;
  const claims = createClaims(settings.store, settings);
  const listeners = createListeners();
  const features: Feature[] = [];
  const emitter = createEmitter(log, (type) => subscribe([type], { run() {}, isPassive: true }));
  const inFlight = createInFlight();
  let workingSince: number | undefined;
  const closing = new AbortController();
  let closed: Promise<void> | undefined;
  const isClosing = (): boolean => closed !== undefined;

  const deliver = createDeliver({
    settings,
    claims,
    inFlight,
    route: createRouter({ settings, listeners, features, workingSince: () => workingSince }),
    isClosing,
    emitter,
  });

  /** A worker starts with the first listener. */
  function subscribe(topics: readonly Topic[], subscriber: Subscriber): () => void {
    if (queue && workingSince === undefined) {
      queue.consumeEvents({
        run: (job) =>
          runJob(job, () =>
            deliver({ source: "queue", body: job.body, job, isAutomatic: job.isAutomatic }),
          ),
        isDone: async ({ eventId }) =>
          (await claims.read(eventKey(eventId)))?.state === "completed",
        onTrouble: log.error,
      });
      workingSince = Date.now();
    }
    return listeners.add(topics, subscriber);
  }

  function listen(topics: Topic[], listener: Listener<never>, { name }: ListenerOptions = {}) {
    if (typeof listener !== "function") throw configError("A listener must be a function.");
    const run = runnerFor(listener, name);
    return subscribe(topics, { run, listener, name });
  }

  const receive = (delivery: Delivery): Promise<Answer> =>
    deliver({ source: "delivery", delivery }).then(answerTo);

  async function close(): Promise<void> {
    closing.abort();
    const queues = [...new Set([settings, ...features].flatMap((owner) => owner.queue ?? []))];
    // Workers stop first, or a backlog would keep the receiver busy. Running work may add reports.
    const inTime = (all: unknown[]) =>
      waitAtMost<unknown>(settings.graceMs, Promise.all(all), () => {});
    await inTime(queues.map((each) => each.drain()));
    await inFlight.idle(settings.graceMs);
    await inTime([claims.flush(), ...features.map((feature) => feature.close?.())]);
    await inTime(queues.map((each) => each.close()));
    // The last answers are a few steps behind their listeners.
    await new Promise((resolve) => setImmediate(resolve));
    await inFlight.idle(LAST_ANSWERS_MS);
  }

  const receiver: Receiver = {
    settings,
    claims,
    closing: closing.signal,
    isClosing,
    features,
    attach(feature) {
      const { events, handle, takes } = feature;
      if (handle) subscribe(events, { run: handle, accepts: takes });
      features.push(feature);
    },
    listensTo: (type) => listeners.has(type) || listeners.topics().includes(ANY),
    track(work) {
      inFlight.enter();
      return work.finally(inFlight.leave);
    },
    replay: (body, options) => deliver({ source: "recovery", body, ...options }),
  };

  const webhooks: Webhooks = {
    on: (types, listener, named) => listen(checkEventTypes(types), listener, named),
    onAny: (listener, named) => listen([ANY], listener, named),
    off(first: EventType | readonly EventType[] | Listener<never>, listener?: Listener<never>) {
      if (typeof first === "function") listeners.remove(first);
      else if (listener) listeners.remove(listener, checkEventTypes(first));
    },
    onOutcome(observer) {
      emitter.off("outcome", observer).on("outcome", observer);
      return () => void emitter.off("outcome", observer);
    },
    emitter,
    eventTypes: () => listeners.topics().map((topic) => (topic === ANY ? "*" : topic)),
    receive,
    fetch: (request) => answerFetchRequest(receive, request),
    close: () => (closed ??= close()),
  };
  return Object.assign(webhooks, { [RECEIVER]: receiver });
}
