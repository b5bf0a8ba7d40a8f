import type { CallOptions, Client, Webhooks } from "@unibee-kit/core";
import {
  createFailedEvents,
  createNotes,
  type FailedEvents,
  type FailedJob,
  type GatewayFeature,
  type Glance,
  gatewaysOf,
  type MeterFeature,
  meterOf,
  type Receiver,
  type ReconcilerFeature,
  receiverOf,
  reconcilerOf,
  type StoredSet,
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
  /** Only counts are wanted, and often, so no large set is read. */
  isMonitor?: boolean;
}

/** `bullmqQueue` has these. A queue of the user's own need not. */
export interface InspectableQueue {
  failed(page: { offset: number; limit: number }): Promise<FailedJob[]>;
  countFailed(): Promise<number>;
  retry(id: string): Promise<boolean>;
  dismiss?(id: string, keep: (job: object) => Promise<unknown>): Promise<boolean>;
}

/** A page must not hang on the client's retries while UniBee is down. */
export const WAIT_MS = 5000;
export const briefly = (): CallOptions => ({ signal: AbortSignal.timeout(WAIT_MS) });

export async function membersOf({ isMonitor }: Kit, set: StoredSet): Promise<Glance> {
  if (isMonitor) return set.glance();
  const members = await set.list();
  return { members, total: members.length };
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
    failedEvents: createFailedEvents(
      receiver,
      createNotes(receiver.settings.store, receiver.settings),
    ),
    meter: meterOf(receiver),
    gateways: gatewaysOf(receiver),
    subscriptions: subscriptionsOf(receiver),
    queues: [...queues].filter(
      (queue): queue is InspectableQueue => !!queue && "countFailed" in queue,
    ),
    olderThanMs: olderThanMs ?? reconciler?.olderThanMs ?? 5 * 60_000,
  };
}
