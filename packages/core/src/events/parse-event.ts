import { describeIssues } from "../input/validation.ts";
import { PAYMENT_EVENTS, REFUND_EVENTS } from "./catalogue.ts";
import {
  envelopeFields,
  MAX_EVENT_ID_LENGTH,
  paymentFields,
  refundFields,
} from "./checked-fields.ts";
import type { AnyWebhookEvent } from "./event.ts";

export type ParsedEvent = { event: AnyWebhookEvent } | { event?: undefined; problem: string };

export function parseEvent(text: string): ParsedEvent {
  let data: AnyWebhookEvent["data"];
  try {
    data = JSON.parse(text);
  } catch {
    // The parser's own message quotes the payload.
    return { problem: "the body is not JSON" };
  }

  const error = checkEnvelope(data) ?? checkModel(data);
  if (error) return { problem: describeIssues(error) };

  const messageId = typeof data.msgId === "string" ? data.msgId : undefined;
  return {
    event: { id: data.eventId, type: data.eventType, messageId, sentAt: sentAt(messageId), data },
  };
}

/** The schema is asked only to word what is wrong. */
function checkEnvelope(data: AnyWebhookEvent["data"] | null) {
  const { eventId, eventType } = data ?? {};
  const hasId =
    typeof eventId === "string" && eventId !== "" && eventId.length <= MAX_EVENT_ID_LENGTH;
  return hasId && typeof eventType === "string" && eventType !== ""
    ? undefined
    : envelopeFields.safeParse(data).error;
}

function checkModel(data: AnyWebhookEvent["data"]) {
  if (PAYMENT_EVENTS.has(data.eventType)) return paymentFields.safeParse(data).error;
  if (REFUND_EVENTS.has(data.eventType)) return refundFields.safeParse(data).error;
  return undefined;
}

/** A `msgId` ends in the send time in epoch milliseconds; `datetime` can be hours wrong. */
function sentAt(messageId = ""): Date | undefined {
  const digits = messageId.slice(-13);
  return /^\d{13}$/.test(digits) ? new Date(Number(digits)) : undefined;
}
