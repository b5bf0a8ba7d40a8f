import * as z from "zod";
import { id, numericId } from "../fields.ts";
import type { Signed, SignedInput } from "../signed-calls.ts";
import type { CallOptions } from "../types.ts";
import { type LinkFields, linkFields, type PaidFields, paidFields } from "./payments.ts";

export interface InvoiceIds extends SignedInput {
  invoiceId: string;
  externalTransactionId: string;
}

/** UniBee's older External Gateway calls, which cannot tell an invoice's payments apart. */
export interface Invoices {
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

export function createInvoices(signed: Signed): Invoices {
  const path = "invoice/external_gateway_invoice";
  const signs: ["invoiceId", "externalTransactionId"] = ["invoiceId", "externalTransactionId"];

  return {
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
