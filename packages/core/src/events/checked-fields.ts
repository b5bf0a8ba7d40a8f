import * as z from "zod";

// Only what the kit relies on. Checking more would let a new or null field stop billing.
const id = z.string().min(1);
const money = { gatewayId: z.int(), currency: z.string().min(1), status: z.int() };

export const MAX_EVENT_ID_LENGTH = 256;

export const envelopeFields: z.ZodType = z.object({
  eventId: id.max(MAX_EVENT_ID_LENGTH),
  eventType: id,
});

export const paymentFields: z.ZodType = z.object({
  payment: z.object({ paymentId: id, totalAmount: z.int(), ...money }),
});

export const refundFields: z.ZodType = z.object({
  refund: z.object({ refundId: id, paymentId: id, refundAmount: z.int(), ...money }),
});
