import { UniBeeKitError } from "../errors.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { EventJob } from "../queue/queue.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Verdict } from "./answers.ts";
import type { Feature } from "./feature.ts";
import type { Listeners, Subscriber } from "./listeners.ts";
import { lacksGateway, warnOfMissingGateway } from "./missing-gateway.ts";
import type { Settings } from "./settings.ts";

export type Route =
  | { to: "nobody"; verdict: Verdict }
  /** With `awaitsGateway`, the event announces money that none of them will move. */
  | { to: "subscribers"; subscribers: readonly Subscriber[]; awaitsGateway: boolean };

/** Decides who gets an event. */
export interface Router {
  arrival(event: AnyWebhookEvent): Route;
  job(event: AnyWebhookEvent, job: EventJob): Promise<Route>;
}

interface Parts {
  settings: Settings;
  listeners: Listeners;
  features: readonly Feature[];
  /** When this process began to take jobs, if it has. */
  workingSince(): number | undefined;
}

/** How long a worker with fewer listeners than the receiver had is taken to be starting up. */
const START_UP_MS = 10 * MINUTE_MS;
const IGNORED: Route = { to: "nobody", verdict: { result: "ignored" } };

export function createRouter({ settings, listeners, features, workingSince }: Parts): Router {
  const { queue, log } = settings;

  return {
    arrival(event) {
      const subscribers = listeners.matching(event);
      const awaitsGateway = lacksGateway(event, features, listeners);
      const route: Route = { to: "subscribers", subscribers, awaitsGateway };
      // A process that runs no jobs cannot know what its workers listen to.
      if (queue && !(queue.runsJobs && workingSince())) return route;
      if (awaitsGateway) void warnOfMissingGateway(event, features, log);
      // In a rolling deploy, a newer worker may have the gateway that this server lacks.
      const mayBeTaken =
        queue && awaitsGateway && (event.type === "payment.created" || listeners.has(event.type));
      return subscribers.length > 0 || mayBeTaken ? route : IGNORED;
    },

    async job(event, job) {
      const awaitsGateway = lacksGateway(event, features, listeners);
      const needsGateway = awaitsGateway && (await warnOfMissingGateway(event, features, log));
      const subscribers = listeners.matching(event);
      const incomplete = needsGateway || subscribers.length < job.listeners;
      const startingUp = Date.now() - Math.max(workingSince() ?? 0, job.queuedAt) < START_UP_MS;

      if (subscribers.length > 0 && !(incomplete && startingUp))
        return { to: "subscribers", subscribers, awaitsGateway };
      // Only gateways listen, and this is a built-in provider's payment or refund.
      if (!incomplete && (job.isOptional || listeners.has(event.type))) return IGNORED;

      const message = `This worker lacks a listener for ${event.type}, so the job waits. Register the same listeners in every worker.`;
      log.throttled("warn", "listener_missing", message);
      const error = new UniBeeKitError("listener_missing", message);
      return { to: "nobody", verdict: { result: "failed", error } };
    },
  };
}
