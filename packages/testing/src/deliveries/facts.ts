import type { UserAccount } from "@unibee-kit/core";

/** What a body says in several places, so that an override of one has to change them all. */
export interface Facts {
  gatewayId: number;
  userId: number | undefined;
  planId: number | undefined;
  amount: number | undefined;
  currency: string | undefined;
  paymentId: string | undefined;
  invoiceId: string | undefined;
  subscriptionId: string | undefined;
  user: Partial<UserAccount>;
}

type Fields = Record<string, unknown> | null | undefined;

const numberAmong = (values: unknown[]) => values.find((value) => typeof value === "number");
const textAmong = (values: unknown[]) => values.find((value) => typeof value === "string");

export function factsIn(model: string, overrides: object, defaultGatewayId: number): Facts {
  const given = overrides as Record<string, Fields>;
  const { payment, refund, subscription, plan, gateway } = given;
  const invoice: Fields =
    model === "InvoiceDetail" ? given : (given.invoice ?? given.latestInvoice);
  const user: Fields = model === "UserAccountDetail" ? given : (given.user ?? given.userAccount);
  const all = (field: string) =>
    [payment, invoice, refund, subscription].map((record) => record?.[field]);
  const [email, externalUserId] = [user?.email, user?.externalUserId];

  return {
    gatewayId: numberAmong([...all("gatewayId"), gateway?.gatewayId]) ?? defaultGatewayId,
    userId: numberAmong([user?.id, ...all("userId")]),
    planId: numberAmong([plan?.id, subscription?.planId]),
    amount: numberAmong([...all("totalAmount"), subscription?.amount, plan?.amount]),
    currency: textAmong([...all("currency"), plan?.currency]),
    paymentId: textAmong(all("paymentId")),
    // A refund's invoice is its credit note.
    invoiceId: textAmong([payment?.invoiceId, invoice?.invoiceId, subscription?.latestInvoiceId]),
    subscriptionId: textAmong(all("subscriptionId")),
    user: {
      ...(typeof email === "string" && { email }),
      ...(typeof externalUserId === "string" && { externalUserId }),
    },
  };
}
