import type { EventType, WebhookEvent } from "@unibee-kit/core";
import { checkKey } from "@unibee-kit/core/internal";
import { newId } from "./ids.ts";
import { applyOverrides, type Overrides } from "./overrides.ts";
import { samplePayload } from "./sample-payload.ts";
import { type Dialect, deliveryHeaders, type Stamp, stampAt, toGoJson } from "./wire.ts";

export interface DeliveryOptions {
  apiKey: string;
  /** False leaves the signature out, as the portal's Resend does. */
  signed?: boolean;
  dialect?: Dialect;
  /** The External Gateway that the records belong to. Default: 71. */
  gatewayId?: number;
}

export interface BuiltDelivery {
  headers: Record<string, string>;
  body: string;
}

/**
 * Builds a signed request as UniBee would send it, with new ids each time.
 *
 * @example
 * const { headers, body } = buildDelivery("invoice.paid", { totalAmount: 900 }, { apiKey });
 * await request(app).post("/webhooks/unibee").set(headers).send(body).expect(200, "success");
 */
export function buildDelivery<Type extends EventType>(
  type: Type,
  overrides: Overrides<WebhookEvent<NoInfer<Type>>["data"]> | undefined,
  options: DeliveryOptions,
): BuiltDelivery {
  const apiKey = checkKey("apiKey", options?.apiKey);
  const { signed = true, dialect = "current", gatewayId = 71 } = options;
  const now = Date.now();
  const stamp = { eventId: newId("ev", now), eventType: type, ...stampAt(now, dialect) };
  const data = applyOverrides(
    { ...samplePayload(type, now, gatewayId, overrides ?? {}), ...stamp },
    overrides ?? {},
  );
  const body = toGoJson(data);
  return { headers: deliveryHeaders(data as Stamp, body, { apiKey, dialect, signed }), body };
}
