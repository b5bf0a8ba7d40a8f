import { type InvoiceDetail, InvoiceStatus, isCreditNote } from "@unibee-kit/core";
import { type Content, type GatewayFeature, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, statusName, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { card, facts, linkTo, STORE_IS_DOWN, timeline, whenRead } from "../layout.ts";
import { type AnyLive, readPayment } from "../money/target.ts";
import { briefly, read, unlessUnknown } from "../reading.ts";
import { type Found, nothingIn } from "./found.ts";

async function readInvoice(kit: Kit, invoiceId: string): Promise<InvoiceDetail | undefined> {
  return (await unlessUnknown(kit.client.invoices.get({ invoiceId }, briefly(kit))))?.invoice;
}

async function paymentItem(
  { operator }: GatewayFeature,
  id: string,
  live: AnyLive | undefined,
): Promise<Html> {
  const { state, result, waitingFor } = await operator.payment.assess(id, live);
  const problems = await operator.payment.openProblems(id);
  return html`<li>${linkTo(id, "payment")}
    <small>${inWords(state)}${result && `: ${result.status}`} ${linkTo(waitingFor, "payment")}</small>
    ${problems.map(({ code }) => html`<b class="unread">Open problem: ${inWords(code)}</b>`)}</li>`;
}

/**
 * `present` is the payment that UniBee has for the invoice now. It is listed even if the kit has not
 * charged it, since it may wait for a debit on an invoice that this one has replaced.
 */
async function paymentItems(
  { gateways }: Kit,
  invoiceId: string,
  present: AnyLive | undefined,
): Promise<Html[]> {
  const items: Html[] = [];
  for (const gateway of gateways) {
    const ids = new Set<string>();
    for (const { paymentId, gatewayId } of await gateway.paymentsOf(invoiceId)) {
      if (gatewayId === gateway.gatewayId) ids.add(paymentId);
    }
    if (present?.gatewayId === gateway.gatewayId) ids.add(present.id);
    for (const id of ids)
      items.push(await paymentItem(gateway, id, id === present?.id ? present : undefined));
  }
  return items;
}

function renderPayments(items: Html[]): Content {
  if (items.length > 0) return timeline(items);
  // The store forgets, and an earlier invoice for the same period may have been charged.
  return "The store has none for this invoice. That does not mean that its period is unpaid, so do not charge it by hand.";
}

function renderInvoice(invoice: InvoiceDetail | undefined): Content {
  if (!invoice) return "UniBee does not know this invoice.";
  return facts({
    Status: statusName(InvoiceStatus, invoice.status),
    Total: price({ amount: invoice.totalAmount, currency: invoice.currency }),
    For: invoice.productName,
    Customer: customerLink({ ...invoice.userAccount, id: invoice.userId }),
    Created: when((invoice.createTime ?? 0) * 1000),
    Payment: linkTo(invoice.paymentId, "payment"),
    Refund: linkTo(invoice.refundId, "refund"),
  });
}

export async function invoicePage(kit: Kit, invoiceId: string): Promise<Found> {
  const invoice = await read(kit, readInvoice(kit, invoiceId));
  const paymentId = invoice.value?.paymentId;
  const present = paymentId ? await read(kit, readPayment(kit, paymentId)) : undefined;
  const payments = await read(kit, paymentItems(kit, invoiceId, present?.value));
  if (!invoice.value && !payments.value?.length) return nothingIn(invoice, payments);

  const kind = invoice.value && isCreditNote(invoice.value) ? "Credit note" : "Invoice";
  const title = `${kind} ${invoiceId}`;
  const content = html`<h1>${title}</h1>
    ${!payments.ok && STORE_IS_DOWN}
    <div class="beside">
      ${card("The kit's payments, oldest first", whenRead("The kit's record", payments, renderPayments))}
      ${card("UniBee's record", whenRead("UniBee", invoice, renderInvoice))}
    </div>`;
  return { title, content };
}
