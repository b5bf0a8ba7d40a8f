import { UniBeeApiError } from "../../errors.ts";
import type { MerchantWebhookEndpoint } from "../../events/models/index.ts";
import type { Method } from "../methods.ts";
import type { CallOptions } from "../types.ts";

interface EndpointCalls {
  list(options?: CallOptions): Promise<{ endpointList: MerchantWebhookEndpoint[] }>;
  create: Method<{ url: string; events: string[] }, void>;
  update: Method<{ endpointId: number; url: string; events: string[] }, void>;
}

export type Ensured = {
  endpointId: number;
  action: "created" | "updated" | "unchanged";
  events: string[];
};

/** `choose` gets the events that the URL receives now, and gives those that it should. */
export async function ensureEndpoint(
  endpoints: EndpointCalls,
  url: string,
  choose: (current: string[]) => string[] | Promise<string[]>,
  options: CallOptions | undefined,
): Promise<Ensured> {
  async function find() {
    const { endpointList } = await endpoints.list(options);
    return endpointList.find(({ webhookUrl }) => webhookUrl === url);
  }

  let endpoint = await find();
  let action: Ensured["action"] = "unchanged";
  if (!endpoint) {
    // If another server got there first, or the answer was lost, the second look finds it.
    const events = await choose([]);
    const failure = await endpoints.create({ url, events }, options).catch((error) => error);
    endpoint = await find();
    if (!endpoint) throw failure ?? notListed();
    action = "created";
  }

  const current = new Set(endpoint.webhookEvents);
  const events = await choose([...current]);
  if (current.size === events.length && events.every((name) => current.has(name))) {
    return { endpointId: endpoint.id, action, events };
  }
  await endpoints.update({ endpointId: endpoint.id, url, events }, options);
  return { endpointId: endpoint.id, action: "updated", events };
}

function notListed(): UniBeeApiError {
  const message = "UniBee accepted the endpoint but does not list it yet. Call ensure again.";
  return new UniBeeApiError("invalid_response", message, { retryable: true });
}
