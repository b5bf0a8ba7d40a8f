import * as z from "zod";
import type { InvoiceDetail } from "../../events/models/index.ts";
import { parseInput } from "../../input/validation.ts";
import { id, listOf, numericId } from "../fields.ts";
import { type List, passes, rowsOf } from "../lists.ts";
import { get, type ListMethod, type Method, post } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Signed, SignedInput } from "../signed-calls.ts";
import type { CallOptions, Send } from "../types.ts";
import { type LinkFields, linkFields, type PaidFields, paidFields } from "./payments.ts";

export interface InvoiceIds extends SignedInput {
  invoiceId: string;
  externalTransactionId: string;
}

export interface InvoiceFilter extends PageInput {
  userId?: number | undefined;
  /** See `InvoiceStatus`. */
  status?: number[] | undefined;
}

/** The deprecated ones are UniBee's older External Gateway calls, which cannot tell an invoice's payments apart. */
export interface Invoices {
  get: Method<{ invoiceId: string }, { invoice: InvoiceDetail }>;
  list: ListMethod<InvoiceFilter, InvoiceDetail>;
  /** Closes an open invoice and its payment. A debit that is under way at a provider goes on. */
  cancel: Method<{ invoiceId: string }, unknown>;
  /** @deprecated Use `payments.markPaid`. */
  markPaid(
    input: InvoiceIds & PaidFields,
    options?: CallOptions,
  ): Promise<{ invoiceId: string; paymentId: string; subscriptionId?: string; status: string }>;
  /** @deprecated Use `refunds.markSuccess`, or `gateway.recordRefund` if UniBee has no refund yet. */
  markRefunded(
    input: InvoiceIds,
    options?: CallOptions,
  ): Promise<{ invoiceId: string; refundId: string; status: string }>;
  /** @deprecated Use `payments.updateLink`. */
  updatePaymentLink(
    input: InvoiceIds & LinkFields,
    options?: CallOptions,
  ): Promise<{ invoiceId: string; paymentLink: string; status: string }>;
}

const ids = z.strictObject({
  invoiceId: id,
  externalTransactionId: id,
  gatewayId: numericId.optional(),
});

// A userId of 0 would list everyone's invoices, and so is refused.
const filterSchema = z
  .strictObject({ userId: numericId, status: listOf(z.int()) })
  .partial()
  .extend(pageFields);

const INVOICES: List<InvoiceFilter, InvoiceDetail> = {
  method: "POST",
  path: "invoice/list",
  field: "invoices",
  idOf: (invoice) => invoice.invoiceId,
  matches: (invoice, filter) =>
    passes(invoice.userId, filter.userId) && passes(invoice.status, filter.status),
};

export function createInvoices(send: Send, signed: Signed): Invoices {
  const path = "invoice/external_gateway_invoice";
  const signs: ["invoiceId", "externalTransactionId"] = ["invoiceId", "externalTransactionId"];

  return {
    get: get(send, {
      name: "invoices.get",
      path: "invoice/detail",
      schema: z.strictObject({ invoiceId: id }),
    }),
    list: (input = {}, options) =>
      rowsOf(send, INVOICES, parseInput("invoices.list", filterSchema, input), options),
    cancel: post(send, {
      name: "invoices.cancel",
      path: "invoice/cancel",
      schema: z.strictObject({ invoiceId: id }),
    }),
    markPaid: signed({
      name: "invoices.markPaid",
      path: `${path}/mark_paid`,
      schema: ids.extend(paidFields),
      signs,
    }),
    markRefunded: signed({
      name: "invoices.markRefunded",
      path: `${path}/mark_refunded`,
      schema: ids,
      signs,
    }),
    updatePaymentLink: signed({
      name: "invoices.updatePaymentLink",
      path: `${path}/update_payment_link`,
      schema: ids.extend(linkFields),
      signs,
    }),
  };
}
