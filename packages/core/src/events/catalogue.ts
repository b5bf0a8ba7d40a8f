import type * as models from "./models/index.ts";

const EVENTS_BY_MODEL = {
  SubscriptionDetail: [
    "subscription.created",
    "subscription.import.created",
    "subscription.import.override",
    "subscription.activated",
    "subscription.updated",
    "subscription.auto_renew.success",
    "subscription.auto_renew.failure",
    "subscription.cancelled",
    "subscription.end.of.this.cycle",
    "subscription.resume.end.of.this.cycle",
    "subscription.track",
    "subscription.track.willcancel",
    "subscription.track.user.outofsubscribe",
    "subscription.latest_invoice.track",
    "subscription.expired",
    "subscription.failed",
  ],
  SubscriptionPendingUpdateEvent: [
    "subscription.pending_update.create",
    "subscription.pending_update.success",
    "subscription.pending_update.cancelled",
  ],
  SubscriptionOnetimeAddonDetail: [
    "subscription.onetime_addon.created",
    "subscription.onetime_addon.success",
    "subscription.onetime_addon.cancelled",
    "subscription.onetime_addon.expired",
  ],
  UserAccountDetail: ["user.created", "user.updated"],
  UserMetric: ["user.metric.update", "user.subscription.update"],
  PaymentDetail: [
    "payment.created",
    "payment.authorised.need",
    "payment.success",
    "payment.cancelled",
    "payment.failure",
  ],
  RefundDetail: [
    "refund.created",
    "refund.success",
    "refund.failure",
    "refund.cancelled",
    "refund.reversed",
  ],
  InvoiceDetail: [
    "invoice.created",
    "invoice.paid",
    "invoice.process",
    "invoice.cancelled",
    "invoice.failed",
    "invoice.reversed",
  ],
} as const;

interface Payloads {
  SubscriptionDetail: models.SubscriptionDetail;
  SubscriptionPendingUpdateEvent: models.SubscriptionPendingUpdateEvent;
  SubscriptionOnetimeAddonDetail: models.SubscriptionOnetimeAddonDetail;
  UserAccountDetail: models.UserAccountDetail;
  UserMetric: models.UserMetric;
  PaymentDetail: models.PaymentDetail;
  RefundDetail: models.RefundDetail;
  InvoiceDetail: models.InvoiceDetail;
}

/** Each event name with the model of its body. */
export type EventPayloads = {
  [Model in keyof Payloads as (typeof EVENTS_BY_MODEL)[Model][number]]: Payloads[Model];
};

/** The name of an event that this version of the kit knows. */
export type EventType = keyof EventPayloads;

/**
 * Every event name that this version of the kit knows.
 *
 * @example
 * EVENT_TYPES.filter((type) => type.startsWith("invoice."));
 */
export const EVENT_TYPES: readonly EventType[] = Object.values(EVENTS_BY_MODEL).flat();

export const PAYMENT_EVENTS: ReadonlySet<string> = new Set(EVENTS_BY_MODEL.PaymentDetail);
export const REFUND_EVENTS: ReadonlySet<string> = new Set(EVENTS_BY_MODEL.RefundDetail);
