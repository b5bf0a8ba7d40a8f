// The last moments of a release that guarded payments and not invoices. This is not its code: it
// leaves the records that it left, in stored format 1, for the new servers to find.
import { paymentDetail } from "../../packages/testing/src/deliveries/payloads.ts";
import { WEBHOOK_URL } from "./app.ts";
import { DAY } from "./time.ts";

const lease = { owner: "old", leaseMs: 1, retentionMs: 60 * DAY };

export async function leaveRecords({ world, unibee, store, provider }, count) {
  unibee.endpoints.add(WEBHOOK_URL, ["payment.created", "refund.created"]);
  for (let nth = 0; nth < count; nth++) {
    const { paymentId, invoiceId } = await unibee.scenarios.renewal({
      wait: false,
      planId: 2,
      externalUserId: `old-${nth}`,
    });
    const ending = world.pick(["never heard", "threw before", "crashed after", "saved", "saved"]);
    world.note(invoiceId, `earlier release: ${ending} for ${paymentId}`);
    if (ending === "never heard") continue;

    // It had heard of the payment and not acknowledged it, so UniBee tries again.
    unibee.sender.emit("payment.created", () =>
      paymentDetail(unibee.merchant.orders.get(paymentId)),
    );
    const key = `payment:move:${paymentId}`;
    await store.shared.claim(key, lease);
    if (ending === "threw before") continue;
    const order = { gatewayId: 71, paymentId, invoiceId, amount: 4900, part: 0 };
    const result = provider.handle(order, `71 unibee-payment-${paymentId}`);
    // Its `pending` carried no id.
    const saved = result.status === "pending" ? { status: "pending" } : result;
    if (ending === "saved")
      await store.shared.complete(key, lease, JSON.stringify({ v: 1, ...saved }));
  }
}
