import type { Client } from "../../client/create-client.ts";
import type { NewRefund } from "../../client/resources/refunds.ts";
import type { Refund } from "../../events/models/index.ts";
import type { Claims } from "../../idempotency/claims.ts";
import { providerRefundKey } from "../../idempotency/keys.ts";
import type { Store } from "../../idempotency/store.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { RefundResult } from "../types.ts";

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

interface Parts {
  client: Client;
  claims: Claims;
  ledgers: Ledgers<RefundResult>;
}

/** Makes sure that UniBee has one refund for the provider's, and gives its id. */
export async function bookRefund(
  { client, claims, ledgers }: Parts,
  refund: NewRefund,
): Promise<string> {
  const { paymentId, externalRefundId } = refund;

  async function findOrCreate(): Promise<string> {
    // UniBee's list ignores the payment, but it honours the user.
    const { userId } = (await client.payments.get({ paymentId })).paymentDetail.payment;
    const { refundDetails } = await client.refunds.list({ paymentId, userId });
    for (const { refund: known } of refundDetails) {
      // The kit's own refund has the provider's id in the store before UniBee hears of it.
      const own = (await ledgers.read(known.refundId)).transactions.all.map(({ id }) => id);
      if ([known.externalRefundId, known.gatewayRefundId, ...own].includes(externalRefundId))
        return known.refundId;
    }
    const metadata = { ...refund.metadata, [METADATA_MARK]: externalRefundId };
    return (await client.refunds.create({ ...refund, metadata })).refundId;
  }

  const key = providerRefundKey(paymentId, externalRefundId);
  return String(await claims.once(key, findOrCreate, { about: { paymentId } }));
}
