import * as z from "zod";
import type { Client } from "../../client/create-client.ts";
import { amount, id, metadata, text } from "../../client/fields.ts";
import { type NewRefund, newRefundSchema } from "../../client/resources/refunds.ts";
import { UniBeeKitError } from "../../errors.ts";
import type { Payment, Refund } from "../../events/models/index.ts";
import type { Store } from "../../idempotency/store.ts";
import { parseInput } from "../../input/validation.ts";
import type { Result } from "../flow.ts";
import { providerRefundKey } from "../keys.ts";
import { paymentBookedAs } from "../payments/booking.ts";
import { bookedTransaction } from "../payments/read-payment.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { Records } from "../records/open-records.ts";
import { amountToMove, forProvider, fromDecimal, type Money, shareOf } from "../rules/amounts.ts";
import { amountFlaw } from "../rules/read-result.ts";
import type { ProviderRefund } from "../types.ts";
import type { FindOtherCharge } from "./charged-money.ts";

// A refund booked at UniBee comes back as `refund.created`, perhaps before the call has returned,
// and must not be paid out again. It is marked twice, so that losing either mark is harmless: by a
// claim in the store, and in its metadata at UniBee.
const METADATA_MARK = "UniBeeKitRefundedAtProvider";

/** Gives the provider's id if this refund's money has already gone back. */
export async function madeAtProvider(store: Store, refund: Refund): Promise<string | undefined> {
  const { paymentId, externalRefundId, metadata } = refund;
  const marked = metadata?.[METADATA_MARK];
  // A copy of the metadata on some other refund must not excuse that one.
  if (typeof marked === "string" && (!externalRefundId || marked === externalRefundId))
    return marked;
  if (!externalRefundId) return undefined;
  const claimed = await store.read(providerRefundKey(paymentId, externalRefundId));
  return claimed && externalRefundId;
}

const invalid = (reason: string): Error =>
  new UniBeeKitError("invalid_input", `recordRefund: ${reason}.`);

const providerRefundSchema: z.ZodType<ProviderRefund> = z.strictObject({
  paymentId: id,
  externalRefundId: id,
  amount: amount.optional(),
  amountDecimal: z.string().optional(),
  currency: text,
  reason: z.string().optional(),
  metadata: metadata.optional(),
});

export function readProviderRefund(input: unknown): NewRefund | ProviderRefund {
  const given: Partial<ProviderRefund> = Object(input);
  if (given.amount === undefined && given.amountDecimal === undefined)
    return parseInput("recordRefund", newRefundSchema, input);
  const refund = parseInput("recordRefund", providerRefundSchema, input);
  const flaw = amountFlaw(refund, refund.currency);
  if (flaw) throw invalid(flaw);
  return refund;
}

/** UniBee books a refund in the invoice's currency, which an exchange makes differ from the provider's. */
function inUniBeeUnits(
  refund: NewRefund | ProviderRefund,
  payment: Payment,
  moved: Money | undefined,
): NewRefund {
  if ("refundAmount" in refund) return refund;
  const { amount, amountDecimal = "", ...fields } = refund;
  if (moved?.currency.toUpperCase() !== refund.currency.toUpperCase())
    throw invalid(
      `payment ${payment.paymentId} was charged in ${moved?.currency}, so give the refund in that`,
    );
  const charged = forProvider(moved);
  const refunded = amount ?? fromDecimal(amountDecimal, refund.currency) ?? 0;
  if (refunded === 0 || refunded > charged.amount)
    throw invalid(
      `the amount must be above 0, and at most the ${charged.amountDecimal} ${charged.currency} that was charged`,
    );
  const share = shareOf(payment.totalAmount, refunded, charged.amount);
  return { ...fields, refundAmount: Math.max(1, share), currency: payment.currency };
}

/** Makes sure that UniBee has one refund for the provider's, and gives its id. */
export async function bookRefund(
  client: Client,
  { claims, payments }: Pick<Records, "claims" | "payments">,
  refunds: Ledgers<Result>,
  findOtherCharge: FindOtherCharge,
  refund: NewRefund | ProviderRefund,
): Promise<string> {
  const { externalRefundId } = refund;

  /** The app names the payment that it charged, and UniBee may have its money on a newer one. */
  async function paidPayment(): Promise<Payment> {
    const { paymentDetail } = await client.payments.get({ paymentId: refund.paymentId });
    const { state, current } = await payments.read(refund.paymentId);
    const transactionId = state === "paid" ? current?.id : undefined;
    const booked = transactionId && (await paymentBookedAs(client, paymentDetail, transactionId));
    return (booked || paymentDetail).payment;
  }

  async function findOrCreate(payment: Payment): Promise<string> {
    const { paymentId, userId } = payment;
    // UniBee's list ignores the payment, but it honours the user.
    const { refundDetails } = await client.refunds.list({ paymentId, userId });
    for (const { refund: known } of refundDetails) {
      // The kit's own refund has the provider's id in the store before UniBee hears of it.
      const own = (await refunds.read(known.refundId)).transactions.all.map(({ id }) => id);
      if ([known.externalRefundId, known.gatewayRefundId, ...own].includes(externalRefundId))
        return known.refundId;
    }
    const metadata = { ...refund.metadata, [METADATA_MARK]: externalRefundId };
    const otherCharge = await findOtherCharge(payment, bookedTransaction(payment));
    const moved = otherCharge ?? amountToMove(payment.totalAmount, payment);
    const created = { ...inUniBeeUnits(refund, payment, moved), paymentId, metadata };
    return (await client.refunds.create(created)).refundId;
  }

  async function once(paymentId: string, work: () => Promise<string>): Promise<string> {
    const key = providerRefundKey(paymentId, externalRefundId);
    return String(await claims.once(key, work, { about: { paymentId } }));
  }

  return once(refund.paymentId, async () => {
    const payment = await paidPayment();
    if (payment.paymentId === refund.paymentId) return findOrCreate(payment);
    // `madeAtProvider` looks for the claim under the payment that UniBee's refund names.
    return once(payment.paymentId, () => findOrCreate(payment));
  });
}
