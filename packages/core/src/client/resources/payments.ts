import * as z from "zod";
import { paymentFields } from "../../events/checked-fields.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { PaymentStatus } from "../../events/statuses.ts";
import { parseInput } from "../../input/validation.ts";
import { checkAnswer } from "../check-answer.ts";
import {
  epochSeconds,
  httpUrl,
  id,
  type Metadata,
  metadata,
  numericId,
  type Shape,
  text,
} from "../fields.ts";
import { type List, passes, passesAnyCase, rowsOf } from "../lists.ts";
import type { ListMethod, Method } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Signed, SignedInput } from "../signed-calls.ts";
import type { Send } from "../types.ts";

export interface PaymentIds extends SignedInput {
  paymentId: string;
  /** Your provider's id for the charge or order. */
  externalTransactionId: string;
}

export interface PaidFields {
  /** Epoch seconds. */
  paidTime?: number | undefined;
  metadata?: Metadata | undefined;
}

export interface LinkFields {
  /** An http(s) URL. */
  paymentLink: string;
  /** Whether UniBee emails the invoice. */
  sendInvoice?: boolean | undefined;
}

export interface PaymentFilter extends PageInput {
  gatewayId?: number | undefined;
  userId?: number | undefined;
  email?: string | undefined;
  /** See `PaymentStatus`. */
  status?: number | undefined;
  currency?: string | undefined;
}

export type PaymentReceipt = {
  paymentId: string;
  invoiceId: string;
  status: string;
};

export interface Payments {
  /** Tells UniBee that the provider collected a payment. Safe to repeat with the same ids. */
  markPaid: Method<PaymentIds & PaidFields, PaymentReceipt & { subscriptionId?: string }>;
  /** Tells UniBee that you have given up on a payment. */
  markFailed: Method<PaymentIds & { failureReason?: string | undefined }, PaymentReceipt>;
  /** Sets where UniBee's pages and invoice emails send the customer to pay. */
  updateLink: Method<PaymentIds & LinkFields, PaymentReceipt>;
  get: Method<{ paymentId: string }, { paymentDetail: PaymentDetail }>;
  list: ListMethod<PaymentFilter, PaymentDetail>;
}

export const paidFields: Shape<PaidFields> = {
  paidTime: epochSeconds.optional(),
  metadata: metadata.optional(),
};
export const linkFields: Shape<LinkFields> = {
  paymentLink: httpUrl,
  sendInvoice: z.boolean().optional(),
};

const ids = z.strictObject({
  paymentId: id,
  externalTransactionId: id,
  gatewayId: numericId.optional(),
});
const getSchema = z.strictObject({ paymentId: id });
const filterSchema = z
  .strictObject({
    gatewayId: numericId,
    userId: numericId,
    email: text,
    status: z.int(),
    currency: text,
  })
  .partial()
  .extend(pageFields);

export const PAYMENTS: List<PaymentFilter, PaymentDetail> = {
  path: "payment/list",
  field: "paymentDetails",
  idOf: ({ payment }) => payment?.paymentId,
  matches: ({ payment, user }, filter) =>
    passes(payment?.gatewayId, filter.gatewayId) &&
    passes(payment?.userId, filter.userId) &&
    passes(payment?.status, filter.status) &&
    passesAnyCase(payment?.currency, filter.currency) &&
    passesAnyCase(user?.email, filter.email),
};

/** The latest change first. Without `sortField`, UniBee goes by creation. */
export const PAID_PAYMENTS: List<
  PageInput & { gatewayIds: number[] },
  Pick<PaymentDetail, "payment">
> = {
  method: "POST",
  path: "payment/timeline/list",
  field: "paymentTimeLines",
  always: { timelineTypes: [0], status: [1], sortField: "gmt_modify" },
  neverEmpties: true,
  idOf: ({ payment }) => payment?.paymentId,
  matches: ({ payment }) => payment?.status === PaymentStatus.Paid,
};

export function createPayments(send: Send, signed: Signed): Payments {
  const path = "payment/external_gateway_payment";
  const signs: ["paymentId", "externalTransactionId"] = ["paymentId", "externalTransactionId"];

  return {
    markPaid: signed({
      name: "payments.markPaid",
      path: `${path}/mark_paid`,
      schema: ids.extend(paidFields),
      signs,
    }),
    markFailed: signed({
      name: "payments.markFailed",
      path: `${path}/mark_failed`,
      schema: ids.extend({ failureReason: z.string().optional() }),
      signs,
    }),
    updateLink: signed({
      name: "payments.updateLink",
      path: `${path}/update_link`,
      schema: ids.extend(linkFields),
      signs,
    }),

    async get(input, options) {
      const query = parseInput("payments.get", getSchema, input);
      const call = { method: "GET", path: "payment/detail", query } as const;
      const data = await send<{ paymentDetail: PaymentDetail }>(call, options);
      checkAnswer("payments.get", paymentFields, data.paymentDetail);
      return data;
    },

    list: (input = {}, options) =>
      rowsOf(send, PAYMENTS, parseInput("payments.list", filterSchema, input), options),
  };
}
