import type { Client, Webhooks } from "@unibee-kit/core";
import {
  createFailedEvents,
  type FailedEvents,
  type FailedJob,
  type GatewayFeature,
  gatewaysOf,
  type MeterFeature,
  meterOf,
  type Receiver,
  type ReconcilerFeature,
  receiverOf,
  reconcilerOf,
  type SubscriptionsFeature,
  subscriptionsOf,
} from "@unibee-kit/core/internal";
import type { DashboardOptions } from "./types.ts";

/** What the app has attached to its receiver. It is looked up anew for each request. */
export interface Kit {
  client: Client;
  webhooks: Webhooks;
  receiver: Receiver;
  gateways: GatewayFeature[];
  subscriptions: SubscriptionsFeature | undefined;
  reconciler: ReconcilerFeature | undefined;
  meter: MeterFeature | undefined;
  failedEvents: FailedEvents;
  queues: InspectableQueue[];
  olderThanMs: number;
  /** When this request must be answered, in epoch milliseconds. */
  deadline: number;
}

/** `bullmqQueue` has these. A queue of the user's own need not. */
export interface InspectableQueue {
  failed(page: { offset: number; limit: number }): Promise<FailedJob[]>;
  countFailed(): Promise<number>;
  retry(id: string): Promise<boolean>;
  dismiss?(id: string, keep: (job: object) => Promise<unknown>): Promise<boolean>;
}

/** An action and the page that follows it share this time. */
const REQUEST_MS = 10_000;

/** Each one registers its schedule with the store, so a receiver gets only one. */
const failedEventsByReceiver = new WeakMap<Receiver, FailedEvents>();

function failedEventsOf(receiver: Receiver): FailedEvents {
  const failedEvents = failedEventsByReceiver.get(receiver) ?? createFailedEvents(receiver);
  failedEventsByReceiver.set(receiver, failedEvents);
  return failedEvents;
}

export function kitOf({ client, webhooks, olderThanMs }: DashboardOptions): Kit {
  const receiver = receiverOf(webhooks);
  const reconciler = reconcilerOf(receiver);
  const queues = new Set<object | undefined>(
    [receiver.settings, ...receiver.features].map(({ queue }) => queue),
  );
  return {
    client,
    webhooks,
    receiver,
    reconciler,
    failedEvents: failedEventsOf(receiver),
    meter: meterOf(receiver),
    gateways: gatewaysOf(receiver),
    subscriptions: subscriptionsOf(receiver),
    queues: [...queues].filter(
      (queue): queue is InspectableQueue => !!queue && "countFailed" in queue,
    ),
    olderThanMs: olderThanMs ?? reconciler?.olderThanMs ?? 5 * 60_000,
    deadline: Date.now() + REQUEST_MS,
  };
}
