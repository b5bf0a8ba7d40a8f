// A transaction can be booked on a newer payment than the one that it was charged for. UniBee
// exchanges each payment at the rate of its day, so a refund must go by the payment that was charged.
import type { Client } from "../../client/create-client.ts";
import { BULK } from "../../client/types.ts";
import type { Payment } from "../../events/models/index.ts";
import { isSamePeriod } from "../payments/read-payment.ts";
import type { ExternalIds } from "../records/external-ids.ts";
import { amountToMove, type Money } from "../rules/amounts.ts";

/** What the provider took for a paid payment, if that is not what UniBee's record of it says. */
export type FindOtherCharge = (
  paid: Payment,
  transactionId: string | undefined,
) => Promise<Money | undefined>;

export function createFindOtherCharge(client: Client, paymentIds: ExternalIds): FindOtherCharge {
  const read = async (paymentId: string) =>
    (await client.payments.get({ paymentId }, BULK)).paymentDetail;

  return async (paid, transactionId) => {
    const [firstId] = transactionId ? await paymentIds.find(transactionId) : [];
    if (firstId === undefined || firstId === paid.paymentId) return undefined;
    const first = await read(firstId);
    const { totalAmount, currency } = first.payment;
    const charged = amountToMove(totalAmount, first.payment);
    const booked = amountToMove(paid.totalAmount, paid);
    if (totalAmount !== paid.totalAmount || currency !== paid.currency) return undefined;
    if (charged?.amount === booked?.amount && charged?.currency === booked?.currency)
      return undefined;
    // One transfer can also pay invoices that have nothing to do with each other.
    return isSamePeriod(first, await read(paid.paymentId)) ? charged : undefined;
  };
}
