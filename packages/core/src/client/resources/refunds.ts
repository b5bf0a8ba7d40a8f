import * as z from "zod";
import { refundFields } from "../../events/checked-fields.ts";
import type { RefundDetail } from "../../events/models/index.ts";
import { RefundStatus } from "../../events/statuses.ts";
import { parseInput } from "../../input/validation.ts";
import { checkAnswer } from "../check-answer.ts";
import { amount, id, type Metadata, metadata, numericId, text } from "../fields.ts";
import { type List, passes, rowsOf } from "../lists.ts";
import type { ListMethod, Method } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Signed, SignedInput } from "../signed-calls.ts";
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

export interface PendingRefundFilter extends PageInput {
  gatewayIds?: number[] | undefined;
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
  /** Every refund that is still pending. */
  pending: ListMethod<PendingRefundFilter, RefundDetail>;
  /** One payment's refunds. Give its `userId`, or UniBee sends all of the merchant's to sift. */
  list: Method<
    { paymentId: string; userId?: number | undefined; status?: number | undefined },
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
const listSchema = z.strictObject({
  paymentId: id,
  userId: numericId.optional(),
  status: z.int().optional(),
});
const pendingSchema = z.strictObject({
  gatewayIds: z.array(numericId).min(1).optional(),
  ...pageFields,
});

// The refund list is not paged, so pending refunds come from the timeline.
export const PENDING_REFUNDS: List<PendingRefundFilter, RefundDetail> = {
  method: "POST",
  path: "payment/timeline/list",
  field: "paymentTimeLines",
  always: { timelineTypes: [1], status: [0] },
  idOf: ({ refund }) => refund?.refundId,
  matches: ({ refund }, { gatewayIds }) =>
    refund?.status === RefundStatus.Pending && passes(refund.gatewayId, gatewayIds),
};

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

    async get(input, options) {
      const query = parseInput("refunds.get", getSchema, input);
      const notFound = "That is its answer to an unknown refundId: check the id.";
      const call = { method: "GET", path: "payment/refund/detail", query, notFound } as const;
      const data = await send<{ refundDetail: RefundDetail }>(call, options);
      checkAnswer("refunds.get", refundFields, data.refundDetail);
      return data;
    },

    async list(input, options) {
      const query = parseInput("refunds.list", listSchema, input);
      const call = { method: "GET", path: "payment/refund/list", query } as const;
      const data = await send<{ refundDetails?: RefundDetail[] | null; total?: number }>(
        call,
        options,
      );
      // UniBee ignores paymentId.
      const refundDetails = (data.refundDetails ?? []).filter(
        ({ refund }) =>
          refund?.paymentId === query.paymentId && passes(refund.status, query.status),
      );
      return { refundDetails, total: refundDetails.length };
    },

    pending: (input = {}, options) =>
      rowsOf(send, PENDING_REFUNDS, parseInput("refunds.pending", pendingSchema, input), options),

    async create(input, options) {
      const fields = parseInput("refunds.create", newRefundSchema, input);
      const howToCheck = `Look for externalRefundId "${fields.externalRefundId}" in refunds.list({ paymentId: "${fields.paymentId}" }) before you try again.`;
      const body = (): object => fields;
      return send({ method: "POST", path: "payment/refund/new", body, howToCheck }, options);
    },
  };
}
