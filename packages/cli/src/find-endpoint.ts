import type { Client, MerchantWebhookEndpoint } from "@unibee-kit/core";
import { usageError } from "./exit-codes.ts";

export interface EndpointChoice {
  /** An id or a URL. */
  endpoint?: string;
  to?: string;
}

export function matchEndpoint(
  endpoints: MerchantWebhookEndpoint[],
  { endpoint, to }: EndpointChoice,
): MerchantWebhookEndpoint | undefined {
  const wanted = endpoint ?? to;
  return endpoints.find(({ id, webhookUrl }) => String(id) === wanted || webhookUrl === wanted);
}

export function listEndpoints(endpoints: MerchantWebhookEndpoint[]): string {
  return endpoints.map(({ id, webhookUrl }) => `${id} (${webhookUrl})`).join(", ") || "none";
}

/** The endpoint that was asked for, or else the only one. */
export async function findEndpoint(client: Client, choice: EndpointChoice): Promise<number> {
  const { endpointList } = await client.webhookEndpoints.list();
  const only =
    choice.endpoint === undefined && endpointList.length === 1 ? endpointList[0] : undefined;
  const found = matchEndpoint(endpointList, choice) ?? only;
  if (found) return found.id;
  throw usageError(
    `Choose an endpoint with --endpoint <id>. UniBee has: ${listEndpoints(endpointList)}.`,
  );
}
