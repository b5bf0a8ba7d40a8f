import type { AnyWebhookEvent, WebhookEvent } from "../events/event.ts";
import { isExternalPayment } from "../events/statuses.ts";
import type { Log } from "../logging/log.ts";

/** Logs an External payment that nothing will collect. UniBee will not announce it again. */
export function logIfExternalPayment(event: AnyWebhookEvent, log: Log): boolean {
  const { data } = event as unknown as WebhookEvent<"payment.created">;
  if (!isExternalPayment(data)) return false;
  const { paymentId, gatewayId } = data.payment;
  log.warn(
    `External payment ${paymentId} is for gateway ${gatewayId}, which nothing here takes, so it is not charged. Call createGateway({ gatewayId: ${gatewayId} }), then resend the event.`,
    { eventId: event.id, paymentId, gatewayId },
  );
  return true;
}
