// The small entry point, since whoever wants only webhooks loads this. It has no messages of its own.
import * as z from "zod/mini";

// Only what the kit relies on. Checking more would let a new or null field stop billing.
const TEXT = "must be a string that is not empty";
const id = z.string(TEXT).check(z.minLength(1, TEXT));
const whole = z.int("must be a whole number");
const object = (shape: Record<string, z.ZodMiniType>) => z.object(shape, "must be an object");
const money = { gatewayId: whole, currency: id, status: whole };

export const MAX_EVENT_ID_LENGTH = 256;

export const envelopeFields: z.ZodMiniType = object({
  eventId: id.check(z.maxLength(MAX_EVENT_ID_LENGTH, "is too long")),
  eventType: id,
});

export const paymentFields: z.ZodMiniType = object({
  payment: object({ paymentId: id, totalAmount: whole, ...money }),
});

export const refundFields: z.ZodMiniType = object({
  refund: object({ refundId: id, paymentId: id, refundAmount: whole, ...money }),
});
