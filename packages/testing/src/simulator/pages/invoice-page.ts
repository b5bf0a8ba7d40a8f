// UniBee's invoice page. For an External Gateway it waits for a `paymentLink` and sends the
// customer there. For the built-in gateway it is the provider's checkout too.
import { html, money } from "@unibee-kit/core/internal";
import { markFailed, markInvoicePaid, retryInvoice } from "../invoices.ts";
import { type BookedInvoice, BUILT_IN_GATEWAY, type Merchant } from "../merchant.ts";
import { chargeSavedCard } from "../subscriptions/life-cycle.ts";
import {
  buttons,
  dateOf,
  facts,
  INVOICE_STATES,
  type PageAnswer,
  type PageRequest,
} from "./page.ts";

function act(merchant: Merchant, booked: BookedInvoice, action: string): void {
  const { invoice, parts } = booked;
  if (action === "retry") retryInvoice(merchant, booked);
  if (invoice.status !== 2) return;
  if (action === "transfer") markInvoicePaid(merchant, booked, `transfer-${invoice.invoiceId}`);
  if (invoice.gatewayId !== BUILT_IN_GATEWAY) return;
  if (action === "decline") for (const order of parts) markFailed(merchant, order, "card declined");
  if (action !== "pay") return;
  // As a provider's checkout does, so that renewals are paid by themselves.
  const subscription = parts[0]?.subscription;
  if (subscription) subscription.defaultPaymentMethodId = "test-card";
  chargeSavedCard(merchant, booked);
}

function summaryOf({ invoice }: BookedInvoice) {
  const { currency, discountAmount, discountCode, taxAmount, periodStart, periodEnd } = invoice;
  const inMoney = (amount = 0) => amount !== 0 && money({ amount, currency });
  return facts({
    Invoice: invoice.invoiceId,
    Customer: invoice.userAccount?.email,
    For: invoice.productName,
    From: Boolean(periodEnd) && dateOf(periodStart),
    Until: Boolean(periodEnd) && dateOf(periodEnd),
    Discount: Boolean(discountAmount) && `${inMoney(discountAmount)} (${discountCode})`,
    Tax: inMoney(taxAmount),
    Total: money({ amount: invoice.totalAmount, currency }),
  });
}

export function invoicePage(
  merchant: Merchant,
  invoiceId: string,
  { url, action }: PageRequest,
): PageAnswer {
  const booked = merchant.invoices.get(invoiceId);
  if (!booked) return { status: 404, title: "There is no such invoice." };
  const { invoice, parts } = booked;
  if (action !== undefined) {
    act(merchant, booked, action);
    const returnUrl = invoice.status === 3 && parts[0]?.payment.returnUrl;
    return { location: returnUrl && URL.canParse(returnUrl) ? returnUrl : url.href };
  }

  const summary = summaryOf(booked);
  const open = invoice.status !== 3 && parts.find(({ payment }) => payment.status === 10);
  if (!open || url.searchParams.has("view")) {
    const retry = invoice.status === 4 && parts.length > 0 && buttons({ retry: "Try again" });
    const title = `This invoice is ${INVOICE_STATES[invoice.status ?? 0]}.`;
    return { title, content: html`${summary}${retry}` };
  }
  if (open.paymentLink) return { location: open.paymentLink };
  if (invoice.gatewayId === BUILT_IN_GATEWAY) {
    const choices = buttons({ pay: "Pay with a test card", decline: "Decline the card" });
    return { title: "Pay this invoice", content: html`${summary}${choices}` };
  }
  return {
    title: "Preparing your payment…",
    isWaiting: true,
    content: html`${summary}
      <p>It waits for your app's gateway ${invoice.gatewayId} to report a result or a link.</p>
      ${buttons({ transfer: "Mark it paid, as an operator" })}`,
  };
}
