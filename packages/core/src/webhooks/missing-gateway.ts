// UniBee announces a payment or refund once, so one that no gateway takes must not pass in silence.
import { type AnyWebhookEvent, idsIn, paymentDetailOf, refundOf } from "../events/event.ts";
import { isExternalPayment } from "../events/statuses.ts";
import type { Log } from "../logging/log.ts";
import { type Feature, featuresOf } from "./feature.ts";
import type { Listeners } from "./listeners.ts";

/** A refund's body does not say what kind of gateway it has, but a gateway can ask UniBee. */
export interface RefundClassifier {
  readonly kind: "gateway";
  isExternalRefund(event: AnyWebhookEvent): Promise<boolean>;
}

/** Whether an event may announce External money that nothing here will move. */
export function lacksGateway(
  event: AnyWebhookEvent,
  features: readonly Feature[],
  listeners: Listeners,
): boolean {
  const { type } = event;
  if (type !== "payment.created" && type !== "refund.created") return false;
  const gateways = features.filter(({ events }) => events.includes(type));
  // With no gateway, the user's own listener is taken to move the money.
  if (gateways.length === 0 && listeners.has(type)) return false;
  if (gateways.some((gateway) => gateway.takes?.(event))) return false;
  return type === "refund.created" || isExternalPayment(paymentDetailOf(event));
}

/** Logs such an event, unless it proves to be a built-in provider's. Gives whether it did. */
export async function warnOfMissingGateway(
  event: AnyWebhookEvent,
  features: readonly Feature[],
  log: Log,
): Promise<boolean> {
  if (event.type === "payment.created") {
    const { paymentId, gatewayId } = paymentDetailOf(event).payment;
    log.warn(
      `External payment ${paymentId} is for gateway ${gatewayId}, which nothing here takes, so it is not charged. Call createGateway({ gatewayId: ${gatewayId} }), then resend the event or let the reconciler find it.`,
      { ...idsIn(event), gatewayId },
    );
    return true;
  }

  const [gateway] = featuresOf<RefundClassifier>({ features }, "gateway");
  if (!(await gateway?.isExternalRefund(event))) return false;
  const { refundId, gatewayId } = refundOf(event);
  log.warn(
    `Refund ${refundId} is for gateway ${gatewayId}, which has no refund handler here, so it is not paid out. If the gateway is External, give createGateway a refund function, then resend the event or let the reconciler find it.`,
    { ...idsIn(event), gatewayId },
  );
  return true;
}
