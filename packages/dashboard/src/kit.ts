import type { CallOptions, Client, Webhooks } from "@unibee-kit/core";
import {
  type FailedJob,
  type GatewayFeature,
  gatewaysOf,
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
  queues: InspectableQueue[];
  olderThanMs: number;
}

/** `bullmqQueue` has these. A queue of the user's own need not. */
export interface InspectableQueue {
  failed(page: { offset: number; limit: number }): Promise<FailedJob[]>;
  countFailed(): Promise<number>;
  retry(id: string): Promise<boolean>;
}

/** A page must not hang on the client's retries while UniBee is down. */
export const WAIT_MS = 5000;
export const briefly = (): CallOptions => ({ signal: AbortSignal.timeout(WAIT_MS) });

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
    gateways: gatewaysOf(receiver),
    subscriptions: subscriptionsOf(receiver),
    queues: [...queues].filter(
      (queue): queue is InspectableQueue => !!queue && "countFailed" in queue,
    ),
    olderThanMs: olderThanMs ?? reconciler?.olderThanMs ?? 5 * 60_000,
  };
}
