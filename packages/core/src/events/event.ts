import type { EventPayloads, EventType } from "./catalogue.ts";
import type { PaymentDetail, Refund } from "./models/index.ts";

/** The fields that UniBee puts beside the model's own in every body. */
export interface EventEnvelope<Type extends string = string> {
  eventId: string;
  eventType: Type;
  msgId?: string;
  /** The server's wall clock, labelled +08:00 in any zone. Use `sentAt` instead. */
  datetime?: string | null;
}

export interface BaseEvent<Type extends string, Payload> {
  /** The same on every retry of this event. */
  id: string;
  type: Type;
  /** New on every retry. */
  messageId: string | undefined;
  /** When this attempt was sent, read from `messageId`. */
  sentAt: Date | undefined;
  /** The body as sent. */
  data: Payload & EventEnvelope<Type>;
}

/** An event of a known type. For several types it is a union that `type` narrows. */
export type WebhookEvent<Type extends EventType = EventType> = Type extends EventType
  ? BaseEvent<Type, EventPayloads[Type]>
  : never;

/** An event of any type, including one that is newer than the kit. */
export type AnyWebhookEvent = BaseEvent<string, Record<string, unknown>>;

/** For a `payment.*` event, whose record `parseEvent` has checked. */
export const paymentDetailOf = ({ data }: AnyWebhookEvent): PaymentDetail =>
  data as unknown as PaymentDetail;

/** For a `refund.*` event, whose record `parseEvent` has checked. */
export const refundOf = ({ data }: AnyWebhookEvent): Refund => data.refund as Refund;

/** The fields of a log line about an event, with the payment and invoice if it is about money. */
export function idsIn({ id, type, data }: AnyWebhookEvent): Record<string, unknown> {
  const { paymentId, invoiceId, refundId } = (data.refund ??
    data.payment ??
    data) as Partial<Refund>;
  const ids = Object.entries({ paymentId, invoiceId, refundId }).filter(([, value]) => value);
  return { eventId: id, eventType: type, ...Object.fromEntries(ids) };
}
