import type { Client } from "../client/create-client.ts";
import type { AnyWebhookEvent, WebhookEvent } from "../events/event.ts";
import type { Payment, Refund } from "../events/models/index.ts";
import { isExternalPayment } from "../events/statuses.ts";
import { configError } from "../validation.ts";
import type { Internals } from "../webhooks/internals.ts";
import { logIfExternalPayment } from "../webhooks/untaken.ts";
import type { GatewayOptions } from "./types.ts";

const registries = new WeakMap<Internals, Map<number, GatewayOptions>>();

export const paymentOf = (event: AnyWebhookEvent): Payment =>
  (event as unknown as WebhookEvent<"payment.created">).data.payment;

export const refundOf = (event: AnyWebhookEvent): Refund =>
  (event as unknown as WebhookEvent<"refund.created">).data.refund;

/** Notes which gateways a receiver has, so that it can log what none of them takes. */
export function registerGateway(receiver: Internals, options: GatewayOptions): void {
  const gateways = registries.get(receiver) ?? startRegistry(receiver, options.client);
  if (gateways.has(options.gatewayId)) {
    throw configError(
      `These webhooks have a gateway ${options.gatewayId} already. Create each once.`,
    );
  }
  gateways.set(options.gatewayId, options);
}

function startRegistry(receiver: Internals, client: Client): Map<number, GatewayOptions> {
  const { log } = receiver.settings;
  const gateways = new Map<number, GatewayOptions>();
  const external = new Map(client.gatewayIds.map((gatewayId) => [gatewayId, true]));

  /** A refund's body does not say what kind of gateway it has, but its payment's record does. */
  async function mayBeExternal({ gatewayId, paymentId }: Refund): Promise<boolean> {
    if (!external.has(gatewayId)) {
      const found = await client.payments.get({ paymentId }).catch(() => undefined);
      if (found?.paymentDetail.gateway)
        external.set(gatewayId, isExternalPayment(found.paymentDetail));
    }
    return external.get(gatewayId) ?? true;
  }

  async function checkRefund(event: AnyWebhookEvent): Promise<boolean> {
    const refund = refundOf(event);
    const { refundId, gatewayId } = refund;
    if (gateways.get(gatewayId)?.refund) return false;
    if (!gateways.has(gatewayId) && !(await mayBeExternal(refund))) return false;
    log.warn(
      `Refund ${refundId} is for gateway ${gatewayId}, which has no refund handler here, so it is not paid out. If the gateway is External, give createGateway a refund function, then resend the event.`,
      { eventId: event.id, refundId, gatewayId },
    );
    return true;
  }

  receiver.checkUntaken = (event) => {
    if (event.type === "refund.created") return checkRefund(event);
    if (event.type !== "payment.created" || gateways.has(paymentOf(event).gatewayId)) return false;
    return logIfExternalPayment(event, log);
  };
  registries.set(receiver, gateways);
  return gateways;
}
