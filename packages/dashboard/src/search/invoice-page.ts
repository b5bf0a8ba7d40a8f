import { type InvoiceDetail, InvoiceStatus, isCreditNote } from "@unibee-kit/core";
import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { customerLink } from "../customer.ts";
import { inWords, price, statusName, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { card, facts, linkTo, STORE_IS_DOWN, timeline, whenRead } from "../layout.ts";
import { briefly, read, unlessUnknown } from "../reading.ts";
import { type Found, nothingIn } from "./found.ts";

async function readInvoice(kit: Kit, invoiceId: string): Promise<InvoiceDetail | undefined> {
  const asked = { path: "invoice/detail", body: { invoiceId }, idempotent: true };
  const call = kit.client.request<{ invoice?: InvoiceDetail }>(asked, briefly(kit));
  return (await unlessUnknown(call))?.invoice;
}

async function paymentsInStore({ gateways }: Kit, invoiceId: string): Promise<Html[]> {
  const items: Html[] = [];
  for (const gateway of gateways) {
    for (const { paymentId, gatewayId } of await gateway.paymentsOf(invoiceId)) {
      if (gatewayId !== gateway.gatewayId) continue;
      const { state, result } = await gateway.operator.payment.assess(paymentId, undefined);
      const status = result ? `${inWords(state)}: ${result.status}` : inWords(state);
      items.push(html`<li>${linkTo(paymentId, "payment")}<small>${status}</small></li>`);
    }
  }
  return items;
}

function renderPayments(items: Html[]): Content {
  if (items.length > 0) return timeline(items);
  // The store forgets, and an earlier invoice for the same period may have been charged.
  return "The store has none for this invoice. Open the payment in UniBee's record to see whether it is due.";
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
  const [invoice, payments] = await Promise.all([
    read(kit, readInvoice(kit, invoiceId)),
    read(kit, paymentsInStore(kit, invoiceId)),
  ]);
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
