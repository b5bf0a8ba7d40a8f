import type { ServerResponse } from "node:http";
import type { Merchant } from "./merchant.ts";

/** UniBee's intermediate page: it waits for a `paymentLink`, then sends the customer there. */
export function serveInvoicePage(
  merchant: Merchant,
  invoiceId: string,
  response: ServerResponse,
): void {
  const entry = merchant.invoices.get(invoiceId);
  const open =
    entry?.invoice.status === 3
      ? undefined
      : entry?.parts.find(({ payment }) => payment.status === 10);
  if (open?.paymentLink) {
    response.writeHead(302, { location: new URL(open.paymentLink).href }).end();
    return;
  }

  let message = "There is no such invoice.";
  if (open) message = "Preparing your payment…";
  else if (entry)
    message = entry.invoice.status === 3 ? "This invoice is paid." : "This invoice is closed.";
  response.writeHead(entry ? 200 : 404, {
    "content-type": "text/html; charset=utf-8",
    "cache-control": "no-store",
  });
  response.end(`<!doctype html>
<html lang="en">
<title>UniBee simulator</title>
<meta name="viewport" content="width=device-width">
${open ? '<meta http-equiv="refresh" content="1">' : ""}
<body style="font-family: system-ui, sans-serif; text-align: center; margin-top: 30vh; color: #1c2430">
<h1 style="font-weight: 600">${message}</h1>
<p style="color: #5b6676">The UniBee simulator stands in for UniBee's invoice page.</p>`);
}
