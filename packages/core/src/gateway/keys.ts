// Part of stored format 1: changing a key would forget what released versions have recorded.
import { createHash } from "node:crypto";

export type MoneyKind = "payment" | "refund";

/** The claim on the call of `charge` or `refund`, and then what it returned. */
export const callKey = (kind: MoneyKind, id: string): string => `${kind}:move:${id}`;

/** The results from every source. The key is completed once one of them is final. */
export const resultKey = (kind: MoneyKind, id: string): string => `${kind}:result:${id}`;

/** That one result has reached UniBee or the queue. */
export const reportKey = (
  kind: MoneyKind,
  id: string,
  status: string,
  externalId: string,
): string => `${kind}:report:${id}:${status}:${externalId}`;

/** A refund that the provider made before UniBee knew of it. */
export const providerRefundKey = (paymentId: string, externalRefundId: string): string =>
  `refund:provider:${paymentId}:${externalRefundId}`;

/** That the app has reported this refund as failed, under this id of the provider's. */
export const failedRefundKey = (refundId: string, externalRefundId: string): string =>
  `refund:failed:${refundId}:${externalRefundId}`;

/** What has happened to a payment or refund, step by step. */
export const historyKey = (kind: MoneyKind, id: string): string => `${kind}:history:${id}`;

/** When a payment or refund began to wait for the provider, and when it was last tried again. */
export const followUpKey = (kind: MoneyKind, id: string): string => `${kind}:inquiry:${id}`;

export const problemsKey = (gatewayId: number, kind: MoneyKind, id: string): string =>
  `${kind}:problems:${gatewayId}:${id}`;

/** The payment or refund that an id of the provider's belongs to. A hash keeps the key short. */
export function externalIdKey(gatewayId: number, kind: MoneyKind, externalId: string): string {
  const hash = createHash("sha256").update(externalId).digest("base64url");
  return `${kind}:external:${gatewayId}:${hash}`;
}

/** The payments that have, or may have, been charged for an invoice and those that replace it. */
export const invoiceKey = (invoiceId: string): string => `invoice:${invoiceId}`;

/** A user's recent subscription invoices: the first one of each period. */
export const userInvoicesKey = (userId: number): string => `user-invoices:${userId}`;

/** When a gateway first ran on this store, for each UniBee that it has talked to. */
export const firstRunKey = (gatewayId: number): string => `gateway-first-run:${gatewayId}`;

/** How far the reconciler has read a gateway's paid payments. */
export const paidScanKey = (gatewayId: number): string => `paid-scan:${gatewayId}`;

/** The name of the schedule of payments or refunds whose money may have moved without UniBee knowing. */
export const outstandingList = (kind: MoneyKind, gatewayId: number): string =>
  `unsettled-${kind}s:${gatewayId}`;
