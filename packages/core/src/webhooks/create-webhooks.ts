import type { EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import { guardStore } from "../idempotency/guard-store.ts";
import type { LazyAbort } from "../idempotency/lazy-abort.ts";
import { createOnce } from "../idempotency/once.ts";
import { configError } from "../validation.ts";
import { admit } from "./admit.ts";
import { ANSWERS, type Answer, type Verdict } from "./answers.ts";
import { createDispatch } from "./dispatch.ts";
import { consumeEvents, enqueueEvent } from "./event-queue.ts";
import { answerFetchRequest } from "./fetch-request.ts";
import { createInFlight } from "./in-flight.ts";
import { INTERNALS, type Internals } from "./internals.ts";
import { ANY, checkEventTypes, createListeners, type Topic } from "./listeners.ts";
import { createPipeline } from "./pipeline.ts";
import { resolveSettings } from "./settings.ts";
import type { Delivery, Listener, ListenerOptions, Webhooks, WebhooksOptions } from "./types.ts";
import { logIfExternalPayment } from "./untaken.ts";

/**
 * Creates the receiver: it verifies UniBee's webhooks and runs your listeners once per event.
 *
 * @example
 * const webhooks = createWebhooks({ apiKey, store: memoryStore() });
 * webhooks.on("invoice.paid", (event) => grantAccess(event.data.invoiceId));
 */
export function createWebhooks(options: WebhooksOptions): Webhooks {
  const settings = resolveSettings(options);
  const { queue, log } = settings;
  const once = createOnce(guardStore(options.store), settings);
  const listeners = createListeners();
  const inFlight = createInFlight();
  const dispatch = createDispatch({ ...settings, once, inFlight });
  const { settle, onOutcome } = createPipeline(log);
  const queues = new Set(queue ? [queue] : []);
  let consuming = false;
  let closing: Promise<void> | undefined;

  const subscribe: Internals["subscribe"] = (topics, subscriber) => {
    if (queue && !consuming) consumeEvents({ queue, listeners, dispatch, settle, internals });
    consuming = true;
    return listeners.add(topics, subscriber);
  };

  function listen(topics: Topic[], listener: Listener<never>, { name }: ListenerOptions = {}) {
    if (typeof listener !== "function") throw configError("A listener must be a function.");
    const run = (event: AnyWebhookEvent, attempt: number, abort: LazyAbort): unknown =>
      listener(event as never, {
        attempt,
        get signal() {
          return abort.signal;
        },
      });
    return subscribe(topics, { run, listener, name });
  }

  async function handle(event: AnyWebhookEvent, body: string): Promise<Verdict> {
    if (closing) return { result: "closed" };
    const subscribers = listeners.matching(event);
    // A process that runs no jobs cannot know what its workers listen to.
    const knowsListeners = !queue || (queue.runsJobs && consuming);
    if (knowsListeners) {
      void internals.checkUntaken(event);
      if (subscribers.length === 0) return { result: "ignored" };
    }
    if (!queue) return dispatch(event, subscribers);

    inFlight.enter();
    const job = { body, listeners: subscribers.length };
    return enqueueEvent(event, job, { queue, once, log }).finally(inFlight.leave);
  }

  async function receive(delivery: Delivery): Promise<Answer> {
    const { result } = await settle("delivery", admit(delivery, settings), handle);
    return ANSWERS[result];
  }

  async function drain(): Promise<void> {
    // Workers stop first, or a backlog would keep the receiver busy. Running work may add reports.
    await Promise.all([...queues].map((each) => each.drain()));
    await inFlight.idle(settings.holdMs);
    await Promise.all([...queues].map((each) => each.close()));
  }

  const internals: Internals = {
    settings,
    once,
    inFlight,
    subscribe,
    recover: (body) => settle("recovery", body, handle),
    // With no gateway, a listener of `payment.created` is taken to do the charging.
    checkUntaken: (event) =>
      event.type === "payment.created" &&
      !listeners.has(event.type) &&
      logIfExternalPayment(event, log),
    adoptQueue: (another) => void queues.add(another),
  };

  const webhooks: Webhooks = {
    on: (types, listener, named) => listen(checkEventTypes(types), listener, named),
    onAny: (listener, named) => listen([ANY], listener, named),
    off(first: EventType | readonly EventType[] | Listener<never>, listener?: Listener<never>) {
      if (typeof first === "function") listeners.remove(first);
      else if (listener) listeners.remove(listener, checkEventTypes(first));
    },
    onOutcome,
    eventTypes: () => listeners.topics().map((topic) => (topic === ANY ? "*" : topic)),
    receive,
    fetch: (request) => answerFetchRequest(receive, request),
    close: () => (closing ??= drain()),
  };
  return Object.assign(webhooks, { [INTERNALS]: internals });
}
