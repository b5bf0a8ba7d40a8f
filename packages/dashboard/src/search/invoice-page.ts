import { type InvoiceDetail, InvoiceStatus, isCreditNote } from "@unibee-kit/core";
import { assess, html, isUnknownId, messageOf, money } from "@unibee-kit/core/internal";
import { inWords, statusName, when } from "../format.ts";
import { briefly, type Kit } from "../kit.ts";
import { banner, card, facts, linkTo, type Page } from "../layout.ts";

async function paymentsInStore({ gateways }: Kit, invoiceId: string): Promise<Map<string, string>> {
  const states = new Map<string, string>();
  for (const gateway of gateways) {
    for (const { paymentId, gatewayId } of await gateway.paymentsOf(invoiceId)) {
      if (gatewayId !== gateway.gatewayId) continue;
      const { state, result } = await assess(gateway.payments, paymentId, undefined);
      states.set(paymentId, [inWords(state), result?.status].filter(Boolean).join(": "));
    }
  }
  return states;
}

export async function invoicePage(kit: Kit, invoiceId: string): Promise<Page | undefined> {
  const warnings: string[] = [];
  const asked = { path: "invoice/detail", body: { invoiceId }, idempotent: true };
  const answer = await kit.client
    .request<{ invoice?: InvoiceDetail }>(asked, briefly())
    .catch((error) => {
      if (!isUnknownId(error)) warnings.push(`UniBee could not be read. ${messageOf(error)}`);
    });
  const invoice = answer?.invoice;
  const states = await paymentsInStore(kit, invoiceId).catch((error) => {
    warnings.push(`The kit's record could not be read. ${messageOf(error)}`);
    return new Map<string, string>();
  });
  if (!invoice && states.size === 0 && warnings.length === 0) return undefined;

  const title = `${invoice && isCreditNote(invoice) ? "Credit note" : "Invoice"} ${invoiceId}`;
  const payments = [...states].map(
    ([paymentId, state]) => html`<li>${linkTo(paymentId, "payment")}<small>${state}</small></li>`,
  );
  const record =
    invoice &&
    facts({
      Status: statusName(InvoiceStatus, invoice.status),
      Total: money({ amount: invoice.totalAmount, currency: invoice.currency }),
      For: invoice.productName,
      Customer:
        linkTo(invoice.userAccount?.externalUserId, "user") ||
        linkTo(String(invoice.userId), "account"),
      Created: when((invoice.createTime ?? 0) * 1000),
      Payment: linkTo(invoice.paymentId, "payment"),
      Refund: linkTo(invoice.refundId, "refund"),
    });
  const content = html`<h1>${title}</h1>${warnings.map((warning) => banner("warn", warning))}
    <div class="beside">
      ${card("The kit's payments, oldest first", payments.length > 0 ? html`<ol class="timeline">${payments}</ol>` : "The kit has charged none.")}
      ${card("UniBee's record", record ?? "There is none to show.")}
    </div>`;
  return { title, content };
}
