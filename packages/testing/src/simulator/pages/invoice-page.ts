// UniBee's invoice page. For an External Gateway it waits for a `paymentLink` and sends the
// customer there. For the built-in gateway it is the provider's checkout too.
import { InvoiceStatus, PaymentStatus } from "@unibee-kit/core";
import { type Html, html } from "@unibee-kit/core/internal";
import { declineCard, payByCard } from "../cards.ts";
import { markInvoicePaid, retryInvoice } from "../invoices.ts";
import { type BookedInvoice, BUILT_IN_GATEWAY, type Merchant } from "../merchant.ts";
import { appUrlFor, returnUrlOf } from "./app-url.ts";
import { isDeclined, stateOf } from "./invoice-state.ts";
import {
  button,
  dateOf,
  facts,
  form,
  mainButton,
  type PageAnswer,
  type PageRequest,
  price,
  row,
  whole,
} from "./page.ts";

const pendingPaymentOf = ({ parts }: BookedInvoice) =>
  parts.find(({ payment }) => payment.status === PaymentStatus.Pending);

/** A page can be older than the invoice's state, so a button that no longer applies does nothing. */
function act(merchant: Merchant, booked: BookedInvoice, action: string): void {
  const { invoice } = booked;
  if (invoice.status !== InvoiceStatus.Processing) return;
  if (action === "retry" && (isDeclined(booked) || !pendingPaymentOf(booked)))
    retryInvoice(merchant, booked);
  if (action === "transfer") markInvoicePaid(merchant, booked, `transfer-${invoice.invoiceId}`);
  if (invoice.gatewayId !== BUILT_IN_GATEWAY) return;
  if (action === "decline") declineCard(merchant, booked);
  if (action === "pay") payByCard(merchant, booked);
}

function summaryOf({ invoice }: BookedInvoice): Html {
  const { currency, discountAmount = 0, discountCode, taxAmount = 0 } = invoice;
  const { periodStart, periodEnd } = invoice;
  const lines = (invoice.lines ?? []).map((line) => {
    // UniBee writes a line as "2 * Team (dates)". The dates have rows of their own here.
    const name = (line.description || line.name)?.replace(" * ", " × ").replace(/ \([\d-]+\)$/, "");
    // The discount and the tax have rows of their own, so a line is shown before both.
    return row(name, price(line.amountExcludingTax || line.amount, currency));
  });
  const heading = facts({
    [invoice.refundId ? "Credit note" : "Invoice"]: invoice.invoiceId,
    Customer: invoice.userAccount?.email,
    For: invoice.productName,
    From: Boolean(periodEnd) && dateOf(periodStart),
    Until: Boolean(periodEnd) && dateOf(periodEnd),
  });
  return html`${heading}<dl>
    ${lines}
    ${discountAmount !== 0 && row(html`Discount ${whole(discountCode)}`, price(-discountAmount, currency))}
    ${taxAmount !== 0 && row("Tax", price(taxAmount, currency))}
    ${row("Total", price(invoice.totalAmount, currency))}
  </dl>`;
}

/** Each state of an open invoice has a way to pay it. */
function openInvoicePage(booked: BookedInvoice, summary: Html): PageAnswer {
  const { gatewayId } = booked.invoice;
  if (isDeclined(booked)) {
    const content = html`${summary}${form(mainButton("retry", "Try again"))}`;
    return { title: "The payment was declined.", content };
  }
  if (gatewayId === BUILT_IN_GATEWAY) {
    const choices = form(
      mainButton("pay", "Pay with a test card"),
      button("decline", "Decline the card"),
    );
    return { title: "Pay this invoice", content: html`${summary}${choices}` };
  }

  const pending = pendingPaymentOf(booked);
  if (pending?.paymentLink) return { location: pending.paymentLink };
  // A renewal's invoice opens days before UniBee asks for its payment.
  if (!pending) {
    const content = html`${summary}${form(mainButton("retry", "Pay now"))}`;
    return { title: "Pay this invoice", content };
  }
  return {
    title: "Preparing your payment…",
    isWaiting: true,
    content: html`<p>It waits for your app's gateway ${gatewayId} to report a result or a link.</p>
      ${summary}${form(button("transfer", "Mark it paid, as an operator"))}`,
  };
}

export function invoicePage(
  merchant: Merchant,
  invoiceId: string,
  { url, action, webhookUrl }: PageRequest,
): PageAnswer {
  const booked = merchant.invoices.get(invoiceId);
  if (!booked) return { status: 404, title: "There is no such invoice." };
  const { invoice } = booked;
  const payUrl = new URL(url.pathname, url).href;
  if (action !== undefined) {
    act(merchant, booked, action);
    return { location: (invoice.status === InvoiceStatus.Paid && returnUrlOf(booked)) || payUrl };
  }

  const summary = summaryOf(booked);
  const appUrl = returnUrlOf(booked) ?? appUrlFor(merchant, invoice.userId, webhookUrl);
  const canBePaid = invoice.status === InvoiceStatus.Processing && !invoice.refundId;
  if (canBePaid && !url.searchParams.has("view"))
    return { ...openInvoicePage(booked, summary), appUrl };
  return {
    title: `This ${invoice.refundId ? "refund" : "invoice"} is ${stateOf(merchant, booked)}.`,
    content: html`${summary}${canBePaid && html`<p><a href="${payUrl}">Pay this invoice</a></p>`}`,
    appUrl,
  };
}
