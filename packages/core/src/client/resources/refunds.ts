import * as z from "zod";
import { refundFields } from "../../events/checked-fields.ts";
import type { RefundDetail } from "../../events/models/index.ts";
import { parseInput } from "../../validation.ts";
import { checkAnswer } from "../check-answer.ts";
import { amount, id, type Metadata, metadata, numericId, text } from "../fields.ts";
import type { Method, Signed, SignedInput } from "../signed-calls.ts";
import type { Send } from "../types.ts";

export interface RefundIds extends SignedInput {
  refundId: string;
  /** Your provider's id for the refund. */
  externalRefundId: string;
}

export interface NewRefund {
  paymentId: string;
  externalRefundId: string;
  /** In the small unit of the payment's currency at UniBee. */
  refundAmount: number;
  currency: string;
  reason?: string | undefined;
  metadata?: Metadata | undefined;
}

export type RefundReceipt = {
  refundId: string;
  paymentId: string;
  status: string;
};

export interface Refunds {
  /** Tells UniBee that the provider paid a refund out. Safe to repeat with the same ids. */
  markSuccess: Method<RefundIds, RefundReceipt>;
  markFailed: Method<RefundIds & { failureReason: string }, RefundReceipt>;
  get: Method<{ refundId: string }, { refundDetail: RefundDetail }>;
  /** One payment's refunds. UniBee does not page this list. */
  list: Method<
    { paymentId: string; status?: number | undefined },
    { refundDetails: RefundDetail[]; total: number }
  >;
  /** Asks for a refund, which UniBee announces as `refund.created`. Never repeated blindly. */
  create: Method<
    NewRefund,
    { refundId: string; paymentId: string; externalRefundId: string; status: number }
  >;
}

const ids = z.strictObject({ refundId: id, externalRefundId: id, gatewayId: numericId.optional() });
const getSchema = z.strictObject({ refundId: id });
const listSchema = z.strictObject({ paymentId: id, status: z.int().optional() });

export const newRefundSchema: z.ZodType<NewRefund> = z.strictObject({
  paymentId: id,
  externalRefundId: id,
  refundAmount: amount,
  currency: text,
  reason: z.string().optional(),
  metadata: metadata.optional(),
});

export function createRefunds(send: Send, signed: Signed): Refunds {
  const path = "payment/external_gateway_refund";
  const signs: ["refundId", "externalRefundId"] = ["refundId", "externalRefundId"];

  return {
    markSuccess: signed({
      name: "refunds.markSuccess",
      path: `${path}/mark_success`,
      schema: ids,
      signs,
    }),
    markFailed: signed({
      name: "refunds.markFailed",
      path: `${path}/mark_failed`,
      schema: ids.extend({ failureReason: text }),
      signs,
    }),

    async get(input, { signal } = {}) {
      const query = parseInput("refunds.get", getSchema, input);
      const call = { method: "GET", path: "payment/refund/detail", query, signal } as const;
      const data = await send<{ refundDetail: RefundDetail }>(call);
      checkAnswer("refunds.get", refundFields, data.refundDetail);
      return data;
    },

    async list(input, { signal } = {}) {
      const query = parseInput("refunds.list", listSchema, input);
      const call = { method: "GET", path: "payment/refund/list", query, signal } as const;
      const data = await send<{ refundDetails?: RefundDetail[] | null; total?: number }>(call);
      const refundDetails = data.refundDetails ?? [];
      return { refundDetails, total: data.total ?? refundDetails.length };
    },

    async create(input, { signal } = {}) {
      const fields = parseInput("refunds.create", newRefundSchema, input);
      const howToCheck = `Look for externalRefundId "${fields.externalRefundId}" in refunds.list({ paymentId: "${fields.paymentId}" }) before you try again.`;
      const body = (): object => fields;
      return send({ method: "POST", path: "payment/refund/new", body, howToCheck, signal });
    },
  };
}
