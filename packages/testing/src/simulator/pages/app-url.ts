// Where a page leads back to.
import type { BookedInvoice, Merchant } from "../merchant.ts";

/** The app supplies these, and an address of any other kind could run a script when clicked. */
export function webAddress(text: string | undefined): string | undefined {
  return text && /^https?:\/\//i.test(text) && URL.canParse(text) ? text : undefined;
}

export const returnUrlOf = ({ paymentFields }: BookedInvoice): string | undefined =>
  webAddress(paymentFields[0]?.returnUrl);

/** For a page with no return address of its own, such as a renewal's invoice. */
export function appUrlFor(
  merchant: Merchant,
  userId: number,
  webhookUrl: string | undefined,
): string | undefined {
  const returnUrls = [...merchant.invoices.values()]
    .filter(({ invoice }) => invoice.userId === userId)
    .map(returnUrlOf);
  const known = returnUrls.findLast(Boolean) ?? webAddress(webhookUrl);
  return known && new URL("/", known).href;
}
