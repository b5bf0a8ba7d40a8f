// Shared by the Redis store and the queue.
import { messageOf } from "../logging/describe-error.ts";

export const isReadOnly = (error: unknown): boolean => messageOf(error).includes("READONLY");

/** Adds the fix to the error of a Redis that a failover has turned into a replica. */
export function explainReadOnly(error: unknown): unknown {
  if (!isReadOnly(error)) return error;
  const message =
    'Redis is a read-only replica, as after a failover. If this lasts, the client must reconnect: give ioredis reconnectOnError: (error) => error.message.includes("READONLY"), or use createSentinel or createCluster with node-redis';
  return new Error(message, { cause: error });
}
