// The last moments of a release that guarded payments and not invoices. This is not its code: it
// leaves the records and jobs that it left, in stored format 1, for the new servers to find.
import { paymentDetail } from "../../packages/testing/src/deliveries/payloads.ts";
import { markFailed, markPaid, setLink } from "../../packages/testing/src/simulator/invoices.ts";
import { WEBHOOK_URL } from "./app.ts";
import { DAY } from "./time.ts";

const lease = { owner: "old", leaseMs: 1, retentionMs: 60 * DAY };
const encode = (result) => JSON.stringify({ v: 1, ...result });
const ENDINGS = ["never heard", "threw before", "crashed after", "saved", "reported", "reported"];

/** It had finished with the event, so UniBee does not send that again. */
async function leaveReported({ world, unibee, store, queue }, paymentId, result) {
  const { status, externalTransactionId: id } = result;
  if (status === "pending") return;
  const [resultKey, reportKey] = [
    `payment:result:${paymentId}`,
    `payment:report:${paymentId}:${status}:${id}`,
  ];
  await store.direct().claim(resultKey, lease);
  await store
    .direct()
    [status === "paid" ? "complete" : "release"](resultKey, lease, encode(result));
  await store.direct().claim(reportKey, lease);
  await store.direct().complete(reportKey, lease);

  const order = unibee.merchant.orders.get(paymentId);
  if (world.mix.queued)
    queue.add({ v: 1, kind: "payment", gatewayId: 71, id: paymentId, result, recorded: true });
  else if (status === "paid") markPaid(unibee.merchant, order, id);
  else if (status === "failed") markFailed(unibee.merchant, order, "declined");
  else setLink(order, result.paymentLink);
}

export async function leaveRecords(parts, count) {
  const { world, unibee, store, provider } = parts;
  const unacknowledged = [];
  for (let nth = 0; nth < count; nth++) {
    const { paymentId, invoiceId } = await unibee.scenarios.renewal({
      wait: false,
      planId: 2,
      externalUserId: `old-${nth}`,
    });
    const ending = world.pick(ENDINGS);
    world.note(invoiceId, `first build: ${ending} for ${paymentId}`);
    if (ending === "never heard") continue;

    const key = `payment:move:${paymentId}`;
    await store.direct().claim(key, lease);
    if (ending !== "reported") unacknowledged.push(paymentId);
    if (ending === "threw before") continue;
    const order = { ...unibee.orderFor({ paymentId }), release: "first build" };
    const result = provider.handle(order, `71 unibee-payment-${paymentId}`);
    if (ending === "crashed after") continue;
    // Its `pending` carried no id.
    await store
      .direct()
      .complete(key, lease, encode(result.status === "pending" ? { status: "pending" } : result));
    if (ending === "reported") await leaveReported(parts, paymentId, result);
  }

  unibee.endpoints.add(WEBHOOK_URL, ["payment.created", "refund.created"]);
  for (const paymentId of unacknowledged)
    unibee.sender.emit("payment.created", () =>
      paymentDetail(unibee.merchant.orders.get(paymentId)),
    );
}
