import type { Client } from "../../client/create-client.ts";
import type { Refund } from "../../events/models/index.ts";
import { isExternalPayment } from "../../events/statuses.ts";

/** A refund's body does not say what kind of gateway it has, but its payment's record does. */
export function createExternalCheck(client: Client): (refund: Refund) => Promise<boolean> {
  const external = new Map(client.gatewayIds.map((gatewayId) => [gatewayId, true]));

  return async ({ gatewayId, paymentId }) => {
    if (!external.has(gatewayId)) {
      const found = await client.payments.get({ paymentId }).catch(() => undefined);
      if (found?.paymentDetail.gateway)
        external.set(gatewayId, isExternalPayment(found.paymentDetail));
    }
    return external.get(gatewayId) ?? true;
  };
}
