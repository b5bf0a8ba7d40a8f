import * as z from "zod";
import { EVENT_TYPES, type EventType } from "../../events/catalogue.ts";
import type { MerchantWebhookEndpoint, MerchantWebhookLog } from "../../events/models/index.ts";
import { unknownEventType } from "../../events/unknown-event-type.ts";
import { parseInput } from "../../input/validation.ts";
import { httpUrl, numericId, text } from "../fields.ts";
import { type List, rowsOf } from "../lists.ts";
import type { Method } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { CallOptions, Send } from "../types.ts";
import { type Ensured, ensureEndpoint } from "./ensure-endpoint.ts";

export interface EndpointInput {
  url: string;
  /** `"*"` stands for every event that the server has. */
  events: readonly (EventType | "*" | (string & {}))[];
}

export interface WebhookEndpoints {
  list(options?: CallOptions): Promise<{ endpointList: MerchantWebhookEndpoint[] }>;
  /** UniBee answers with nothing, not even the id, and refuses a known URL. Prefer `ensure`. */
  create: Method<EndpointInput, void>;
  update: Method<EndpointInput & { endpointId: number }, void>;
  delete: Method<{ endpointId: number }, void>;
  /** Makes `url` receive exactly `events`. Safe on every deploy, and on every server at once. */
  ensure: Method<EndpointInput, Ensured>;
  /** The names that this server lets you subscribe to. */
  events(options?: CallOptions): Promise<{ eventList: string[] }>;
  /** The `ubwk_…` value. It signs nothing: deliveries are signed with the API key. */
  secret(options?: CallOptions): Promise<{ secret: string }>;
  /** One row for each delivery attempt, newest first, fetched as you iterate. */
  logs(
    input: { endpointId: number } & PageInput,
    options?: CallOptions,
  ): AsyncIterable<MerchantWebhookLog>;
  /** Sends a logged body again, unsigned. `sendResult` is true whatever your app answered. */
  resend: Method<{ logId: number }, { sendResult: boolean }>;
}

const endpoint = z.strictObject({
  url: httpUrl,
  events: z.array(text).min(1, "is empty: register your listeners first, or name the events"),
});
const byId = z.strictObject({ endpointId: numericId });
const updateSchema = endpoint.extend(byId.shape);
const logsSchema = byId.extend(pageFields);
const resendSchema = z.strictObject({ logId: numericId });

export const DELIVERY_LOG: List<{ endpointId: number } & PageInput, MerchantWebhookLog> = {
  path: "webhook/endpoint_log_list",
  field: "endpointLogList",
  neverEmpties: true,
  idOf: (row) => row.id,
  matches: (row, { endpointId }) => (row.endpointId || endpointId) === endpointId,
};

export function createWebhookEndpoints(send: Send): WebhookEndpoints {
  const get = <Data>(path: string, options?: CallOptions): Promise<Data> =>
    send({ method: "GET", path: `webhook/${path}` }, options);
  const post = <Data>(path: string, fields: object, options?: CallOptions, howToCheck?: string) =>
    send<Data>(
      {
        method: "POST",
        path: `webhook/${path}`,
        body: () => fields,
        howToCheck,
      },
      options,
    );

  /** Asks the server only about names that the kit does not know, unless `always` is set. */
  async function resolveEvents(names: string[], options?: CallOptions, always = false) {
    const familiar = names.every((name) => (EVENT_TYPES as readonly string[]).includes(name));
    if (familiar && !always) return [...new Set(names)];
    const { eventList } = await endpoints.events(options);
    const unknown = names.find((name) => name !== "*" && !eventList.includes(name));
    if (unknown === undefined) return names.includes("*") ? eventList : [...new Set(names)];
    throw unknownEventType(
      unknown,
      eventList,
      "webhookEndpoints.events() lists the server's names.",
    );
  }

  const endpoints: WebhookEndpoints = {
    async list(options) {
      type Data = { endpointList?: MerchantWebhookEndpoint[] | null };
      return { endpointList: (await get<Data>("endpoint_list", options)).endpointList ?? [] };
    },
    async events(options) {
      type Data = { eventList?: string[] | null };
      return { eventList: (await get<Data>("event_list", options)).eventList ?? [] };
    },
    secret: (options) => get("get_webhook_secret", options),

    async create(input, options) {
      const { url, events } = parseInput("webhookEndpoints.create", endpoint, input);
      const fields = { url, events: await resolveEvents(events, options) };
      await post("new_endpoint", fields, options, "Look for the URL in webhookEndpoints.list().");
    },
    async update(input, options) {
      const fields = parseInput("webhookEndpoints.update", updateSchema, input);
      const events = await resolveEvents(fields.events, options);
      await post("update_endpoint", { ...fields, events }, options);
    },
    async delete(input, options) {
      await post("delete_endpoint", parseInput("webhookEndpoints.delete", byId, input), options);
    },
    async ensure(input, options) {
      const { url, events } = parseInput("webhookEndpoints.ensure", endpoint, input);
      const names = await resolveEvents(events, options, true);
      return ensureEndpoint(endpoints, url, () => names, options);
    },

    logs: (input, options) =>
      rowsOf(send, DELIVERY_LOG, parseInput("webhookEndpoints.logs", logsSchema, input), options),
    async resend(input, options) {
      const fields = parseInput("webhookEndpoints.resend", resendSchema, input);
      const howToCheck = "UniBee does not log a resend: look for the event in your app's own log.";
      return post("resend", fields, options, howToCheck);
    },
  };
  return endpoints;
}
