import type { Client } from "../client/create-client.ts";
import { ensureEndpoint } from "../client/resources/ensure-endpoint.ts";
import { HOUR_MS } from "../runtime/timing.ts";
import type { Webhooks } from "../webhooks/types.ts";

/**
 * Gives a function that registers `url`, adds the events that it lacks, and gives its id. It never
 * removes one: during a deploy, an old server would unsubscribe the new release's events.
 */
export function createRegistration(
  client: Client,
  webhooks: Webhooks,
  url: string,
): (signal: AbortSignal) => Promise<number> {
  let offered = { names: [] as string[], readAt: Number.NEGATIVE_INFINITY };

  return async (signal) => {
    const wanted: string[] = webhooks.eventTypes();

    async function withMissing(current: string[]): Promise<string[]> {
      if (wanted.length > 0 && wanted.every((name) => current.includes(name))) return current;
      // UniBee refuses the whole list over one name that its version does not have.
      if (offered.names.length === 0 || Date.now() - offered.readAt > HOUR_MS) {
        const { eventList } = await client.webhookEndpoints.events({ signal });
        offered = { names: eventList, readAt: Date.now() };
      }
      const added = offered.names.filter((name) => wanted.includes(name) || wanted.includes("*"));
      return [...new Set([...current, ...added])];
    }

    return (await ensureEndpoint(client.webhookEndpoints, url, withMissing, { signal })).endpointId;
  };
}
