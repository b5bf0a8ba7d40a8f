import { setMaxListeners } from "node:events";
import { newId } from "../deliveries/ids.ts";
import { type Dialect, deliveryHeaders, type Stamp, stampAt } from "../deliveries/wire.ts";
import type { Clock } from "./clock.ts";
import type { Endpoints } from "./endpoints.ts";
import type { FaultPlan } from "./faults.ts";
import type { post } from "./post.ts";
import { check, found } from "./refusal.ts";
import type { DeliveryRecord } from "./types.ts";
import { createWorkPool } from "./work-pool.ts";

/** Delivers webhooks by UniBee's rules. */
export interface Sender {
  deliveries: DeliveryRecord[];
  /** Queues an event for every subscribed endpoint, with `payload` as it is now. Gives its id. */
  emit(type: string, payload: () => object, eventId?: string): string;
  resend(logId: unknown): Promise<DeliveryRecord>;
  settle(): Promise<void>;
  stop(): void;
}

export interface SenderOptions {
  clock: Pick<Clock, "now" | "after">;
  post: typeof post;
  /** Makes a body of a payload's JSON and the stamp. */
  render(snapshot: string, stamp: Stamp): string;
  endpoints: Endpoints;
  plan: FaultPlan;
  dialect: Dialect;
  concurrency: number;
  delayMs: number;
  retryEveryMs: number;
  apiKey(): string;
  onDelivery(record: DeliveryRecord): void;
}

interface Outgoing {
  endpointId: number;
  eventId: string;
  type: string;
  /** Shared by all attempts, so that a long log stays small. */
  snapshot: string;
}

const ATTEMPTS = 8;

export function createSender(options: SenderOptions): Sender {
  const { clock, endpoints, plan, dialect } = options;
  const pool = createWorkPool(options.concurrency);
  const deliveries: DeliveryRecord[] = [];
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  let lastLogId = 0;
  let nextRetryAt = 0;

  /** UniBee releases the jobs that have come due one at a time. */
  function releaseInTurn(retry: () => void): void {
    const waitMs = Math.max(0, nextRetryAt - clock.now());
    nextRetryAt = clock.now() + waitMs + options.retryEveryMs;
    if (waitMs > 0) clock.after(waitMs, retry);
    else retry();
  }

  async function transmit(endpointId: number, stamp: Stamp, body: string, signed: boolean) {
    const { webhookUrl } = found(endpoints.all, endpointId, "endpoint");
    const headers = deliveryHeaders(stamp, body, { apiKey: options.apiKey(), dialect, signed });
    return options.post(webhookUrl, headers, body, stopping.signal);
  }

  function note(record: DeliveryRecord): DeliveryRecord {
    deliveries.push(record);
    options.onDelivery(record);
    return record;
  }

  async function deliver(event: Outgoing, attempt: number): Promise<void> {
    const { endpointId, eventId, type, snapshot } = event;
    if (stopping.signal.aborted || !endpoints.all.has(endpointId)) return;
    const stamp = { eventId, eventType: type, ...stampAt(clock.now(), dialect) };
    const render = (): string => options.render(snapshot, stamp);
    const body = render();
    const bytes = Buffer.byteLength(body);
    const reply = await transmit(endpointId, stamp, body, true);
    if (stopping.signal.aborted) return;

    note({
      logId: ++lastLogId,
      endpointId,
      eventId,
      type,
      attempt,
      bytes,
      at: clock.now(),
      ...reply,
      get body() {
        return render();
      },
    });
    if (reply.acknowledged || attempt === ATTEMPTS) return;
    const retry = (): void => pool.add(() => deliver(event, attempt + 1));
    clock.after(attempt * 60_000, () => releaseInTurn(retry));
  }

  return {
    deliveries,
    emit(type, payload, eventId = newId("ev", clock.now())) {
      const subscribed = [...endpoints.all.values()].filter((endpoint) =>
        endpoint.webhookEvents?.includes(type),
      );
      if (subscribed.length === 0 || plan.strikes("dropEvent", type)) return eventId;

      const snapshot = JSON.stringify(payload());
      const copies = [eventId];
      if (plan.strikes("duplicate", type)) copies.push(eventId);
      if (plan.strikes("newEventId", type)) copies.push(newId("ev", clock.now()));
      const add = plan.strikes("reorder", type) ? pool.addLast : pool.add;

      function start(): void {
        for (const { id: endpointId } of subscribed) {
          for (const copy of copies)
            add(() => deliver({ endpointId, eventId: copy, type, snapshot }, 1));
        }
      }
      if (options.delayMs > 0) clock.after(options.delayMs, start);
      else start();
      return eventId;
    },

    async resend(logId) {
      const logged = deliveries.find((record) => logId !== undefined && record.logId === logId);
      check(logged, "webhook log not found");
      const reply = await transmit(logged.endpointId, JSON.parse(logged.body), logged.body, false);
      return note({ ...logged, ...reply, logId: undefined, attempt: 1, at: clock.now() });
    },
    settle: pool.idle,
    stop: () => stopping.abort(),
  };
}
