import { expect, test } from "vitest";
import { MINUTE, receiver } from "#support/basics";
import { gatewayLoop, link } from "#support/loop";
import { receiverOf } from "../webhooks/feature.ts";
import { createPendingCharges } from "./pending-charges.ts";

const HOUR = 60 * MINUTE;
const debit = (status) => ({ status, externalTransactionId: "debit" });

/** A gateway, and a second process that shares its store and runs none. */
async function twoProcesses(charge) {
  const loop = await gatewayLoop({ charge });
  const { webhooks } = receiver({ store: loop.store });
  return { ...loop, charges: createPendingCharges(receiverOf(webhooks)) };
}

test("a checkout's debit is known after UniBee has failed the checkout, until UniBee hears of it", async () => {
  const { unibee, gateway, charges } = await twoProcesses(() => debit("pending"));
  const { userId, paymentId, invoiceId, subscriptionId } = await unibee.subscribe();
  await unibee.advance(73 * HOUR);
  const expected = [{ paymentId, invoiceId, subscriptionId, purpose: "checkout" }];
  expect(await charges.ofUser(userId)).toMatchObject(expected);
  expect(await charges.ofUser(userId + 1)).toEqual([]);

  unibee.faults.serverError({ path: "mark_paid" });
  await expect(gateway.reportPayment({ paymentId, ...debit("paid") })).rejects.toThrow();
  expect(await charges.ofUser(userId)).toMatchObject(expected);
  await gateway.collect(paymentId);
  expect(await charges.ofUser(userId)).toEqual([]);
});

test("the invoice that replaces another cannot be paused beside that one's debit", async () => {
  const { unibee, charges } = await twoProcesses(() => debit("pending"));
  const { subscriptionId, paymentId, invoiceId } = await unibee.renewal();
  await unibee.advance(3 * HOUR);
  const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
  expect(await charges.pause(latestInvoiceId)).toEqual({ pending: { paymentId, invoiceId } });
  expect(await charges.ofInvoice(latestInvoiceId)).toEqual([{ paymentId, invoiceId }]);
});

test("a link is no money on its way, and a pause holds the next charge back until it ends", async () => {
  const { unibee, gateway, charge, charges } = await twoProcesses(() => link("a"));
  const { subscriptionId, userId } = await unibee.renewal();
  await unibee.advance(3 * HOUR);
  expect(await charges.ofUser(userId)).toEqual([]);

  const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
  const paused = await charges.pause(latestInvoiceId);
  const { paymentId } = await unibee.openInvoiceLink(latestInvoiceId);
  expect(charge).toHaveBeenCalledTimes(2);
  await paused.resume();
  expect((await gateway.collect(paymentId)).outcome).toBe("redirect");
});
