import type { MerchantWebhookEndpoint } from "@unibee-kit/core";
import { EVENT_MODELS } from "../deliveries/blank.ts";
import { seconds } from "../deliveries/ids.ts";
import { MERCHANT_ID } from "../deliveries/records.ts";
import type { Clock } from "./clock.ts";
import { check, found } from "./refusal.ts";

export interface Endpoints {
  all: Map<number, MerchantWebhookEndpoint>;
  add(url: unknown, events: unknown): number;
  update(id: unknown, url: unknown, events: unknown): void;
}

export function createEndpoints(clock: Pick<Clock, "now">): Endpoints {
  const all = new Map<number, MerchantWebhookEndpoint>();
  let lastId = 0;

  function save(id: number, url: unknown, events: unknown): number {
    check(typeof url === "string" && /^https?:\/\//.test(url) && URL.canParse(url), "Invalid Url");
    check(Array.isArray(events), "events is required");
    for (const name of events) check(EVENT_MODELS.has(name), `Event:${name} Not In Event List`);
    const taken = [...all.values()].some((other) => other.webhookUrl === url && other.id !== id);
    check(!taken, "endpoint already exist");

    const gmtModify = seconds(clock.now());
    const before = all.get(id) ?? { merchantId: MERCHANT_ID, type: 0, createTime: gmtModify };
    all.set(id, { ...before, id, webhookUrl: url, webhookEvents: [...events], gmtModify });
    return id;
  }

  return {
    all,
    add: (url, events) => save(++lastId, url, events),
    update: (id, url, events) => void save(found(all, id, "endpoint").id, url, events),
  };
}
