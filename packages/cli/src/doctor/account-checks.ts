import {
  type Client,
  GatewayType,
  type MerchantWebhookEndpoint,
  UniBeeApiError,
} from "@unibee-kit/core";
import { messageOf, scanLog } from "@unibee-kit/core/internal";
import { type EndpointChoice, listEndpoints, matchEndpoint } from "../find-endpoint.ts";
import { type Finding, failure, passed, warning } from "./finding.ts";

const ENSURE =
  "Start a reconciler, or call client.webhookEndpoints.ensure({ url, events: webhooks.eventTypes() }) on deploy.";
const CHECK_SERVER = "Check UNIBEE_BASE_URL and the network, then run doctor again.";

/** One failing call must not hide the other findings. */
function attempt(check: string, finding: Promise<Finding>): Promise<Finding> {
  return finding.catch((error) =>
    failure(check, `Could not check the ${check}: ${messageOf(error)}`, CHECK_SERVER),
  );
}

export async function checkAccount(client: Client, choice: EndpointChoice): Promise<Finding[]> {
  let endpoints: MerchantWebhookEndpoint[];
  try {
    endpoints = (await client.webhookEndpoints.list()).endpointList;
  } catch (error) {
    const refused = error instanceof UniBeeApiError && error.code === "unauthorized";
    const fix = refused
      ? "Copy this server's API key from its portal into UNIBEE_API_KEY."
      : CHECK_SERVER;
    return [failure("api-key", messageOf(error), fix)];
  }

  const gateway = await attempt("gateway", checkGateway(client));
  const findings = [passed("api-key", "UniBee accepts the API key."), gateway];
  const endpoint = matchEndpoint(endpoints, choice);
  if (!endpoint) {
    const message = `The endpoint is not registered at UniBee, which has: ${listEndpoints(endpoints)}.`;
    return [
      ...findings,
      failure(
        "registration",
        message,
        `${ENSURE} If it has a public URL, name that with --endpoint.`,
      ),
    ];
  }
  return [
    ...findings,
    passed("registration", `The endpoint is registered with id ${endpoint.id}.`),
    await attempt("events", checkEvents(client, endpoint, gateway.level === "ok")),
    await attempt("deliveries", checkDeliveries(client, endpoint)),
  ];
}

async function checkGateway(client: Client): Promise<Finding> {
  const { gateways } = await client.gateways.list();
  const ids = gateways
    .filter(({ gatewayType, archive }) => gatewayType === GatewayType.External && !archive)
    .map(({ gatewayId }) => gatewayId);
  if (ids.length > 0) return passed("gateway", `External Gateway ids: ${ids.join(", ")}.`);
  return warning(
    "gateway",
    "The account has no External Gateway, which only matters if you bring your own provider.",
    "Add one under Configuration, Payment Gateways. A self-hosted UniBee 1.9 or older has none.",
  );
}

async function checkEvents(
  client: Client,
  endpoint: MerchantWebhookEndpoint,
  external: boolean,
): Promise<Finding> {
  const events = (endpoint.webhookEvents ?? []).filter(Boolean);
  if (events.length === 0) return failure("events", "The endpoint subscribes to no event.", ENSURE);
  const { eventList } = await client.webhookEndpoints.events();
  const unknown = events.filter((name) => !eventList.includes(name));
  if (unknown.length > 0)
    return warning("events", `The server never sends ${unknown.join(", ")}.`, ENSURE);

  const missing = ["payment.created", "refund.created"].filter(
    (name) => external && !events.includes(name),
  );
  if (missing.length === 0) return passed("events", `It subscribes to ${events.length} events.`);
  return warning(
    "events",
    `It does not get ${missing.join(" or ")}, which an External Gateway runs on.`,
    ENSURE,
  );
}

async function checkDeliveries(
  client: Client,
  { id, webhookUrl }: MerchantWebhookEndpoint,
): Promise<Finding> {
  const { scanned, missed } = await scanLog(
    { client, endpointId: id },
    new Date(Date.now() - 86_400_000),
  );
  if (missed.length === 0) {
    return passed(
      "deliveries",
      `No event of the last day is unacknowledged (${scanned} attempts).`,
    );
  }
  return warning(
    "deliveries",
    `Events of the last day that were never acknowledged: ${missed.length}. The log does not show recoveries.`,
    `See unibee-kit logs --failed, then run unibee-kit recover --since 24h --to ${webhookUrl}`,
  );
}
