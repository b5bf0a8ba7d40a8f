// What the rules have customers, UniBee and the provider do.
import type { ChargeRequest, ChargeResult, RefundRequest, RefundResult } from "@unibee-kit/core";
import { configError } from "@unibee-kit/core/internal";
import { check, checkMoney, fail } from "./checks.ts";
import type { Answer, Call } from "./recorder.ts";
import { need, skip } from "./skip.ts";
import type { TestBed } from "./test-bed.ts";
import type { CustomerKind } from "./types.ts";

/** As UniBee writes it: EUR 49.00, or JPY 4,900. */
export const PRICE = 4900;
export const MINUTE_MS = 60_000;
export const HOUR_MS: number = 60 * MINUTE_MS;

export interface Customer {
  externalUserId: string;
  currency: string;
}

type Price = { amount?: number; currency?: string };

export type Charge = Call<ChargeRequest, ChargeResult>;
export type Payout = Call<RefundRequest, RefundResult>;

export async function newCustomer(bed: TestBed, kind: CustomerKind): Promise<Customer> {
  const externalUserId = await bed.provider.newCustomer(kind);
  if (externalUserId === undefined) skip(`it needs a "${kind}" customer`);
  if (typeof externalUserId !== "string" || externalUserId === "")
    throw configError("newCustomer must give an externalUserId as text, or undefined.");
  return { externalUserId, currency: bed.currency };
}

/** The latest call of `charge` for a payment, if the gateway has made one. */
export function chargeOf({ recorder }: TestBed, paymentId: string): Charge | undefined {
  return recorder.charges.findLast(({ request }) => request.paymentId === paymentId);
}

/** A subscription comes due, with nobody waiting at a page. */
export async function renew(
  bed: TestBed,
  customer: Customer,
  amount: number = PRICE,
): Promise<Charge> {
  const { paymentId } = await bed.unibee.renewal({ ...customer, amount });
  return chargeOf(bed, paymentId) ?? fail("The gateway did not call charge for a renewal.");
}

/** The customer subscribes, and waits at UniBee's page. */
export async function checkOut(
  bed: TestBed,
  customer: Customer,
  amount: number = PRICE,
): Promise<Charge> {
  const { paymentId } = await bed.unibee.subscribe({ ...customer, amount });
  return chargeOf(bed, paymentId) ?? fail("The gateway did not call charge for a checkout.");
}

/** The customer opens the invoice again. Gives nothing if the gateway saw no reason to charge. */
export async function reopenInvoice(bed: TestBed, charge: Charge): Promise<Charge | undefined> {
  const { paymentId } = await bed.unibee.openInvoiceLink(charge.request.invoiceId);
  return chargeOf(bed, paymentId);
}

export async function requestRefund(bed: TestBed, charge: Charge, amount: number): Promise<Payout> {
  need(bed.provider.handlers, "refund");
  const { refundId } = await bed.unibee.refund({ paymentId: charge.request.paymentId, amount });
  const payout = bed.recorder.refunds.findLast(({ request }) => request.refundId === refundId);
  return payout ?? fail("The gateway did not call refund.");
}

/** Gives the request that the gateway builds in this step, without calling the handler. */
export async function requestOnly<Request>(
  { recorder }: TestBed,
  step: () => Promise<{ request: Request }>,
): Promise<Request> {
  recorder.holdsCalls = true;
  const { request } = await step();
  recorder.holdsCalls = false;
  return request;
}

export function transactionIdOf(answer: Answer<ChargeResult>): string | undefined {
  return "externalTransactionId" in answer ? answer.externalTransactionId : undefined;
}

export function refundIdOf(answer: Answer<RefundResult>): string | undefined {
  return "externalRefundId" in answer ? answer.externalRefundId : undefined;
}

/** Ends a debit or a link at the provider. The gateway hears nothing of it. */
export async function finishAtProvider(
  bed: TestBed,
  answer: Answer<ChargeResult>,
  outcome: "paid" | "failed",
): Promise<void> {
  const id = transactionIdOf(answer) ?? skip("charge gave no externalTransactionId to finish");
  await need(bed.provider, "finish")(id, outcome);
}

/** Does what the app's route for the provider's webhook does. */
export async function deliverWebhook(
  bed: TestBed,
  { request, answer }: Charge,
  status: "paid" | "failed",
): Promise<void> {
  const { gateway, provider, unibee } = bed;
  const externalTransactionId = transactionIdOf(answer) ?? "";
  if (provider.handlers.lookup) {
    await gateway
      .refresh({ externalTransactionId })
      .catch(() => fail("lookup gave no result for a transaction that charge had named."));
  } else {
    await gateway.reportPayment({ paymentId: request.paymentId, externalTransactionId, status });
  }
  await unibee.settle();
}

/** Ends a debit or a link, if it is open, and the provider's webhook tells the gateway. */
export async function finish(
  bed: TestBed,
  charge: Charge,
  outcome: "paid" | "failed",
): Promise<void> {
  if (charge.answer.status !== "pending" && charge.answer.status !== "redirect") return;
  await finishAtProvider(bed, charge.answer, outcome);
  await deliverWebhook(bed, charge, outcome);
}

/** Some providers answer `pending` even for a card that works, and decide a moment later. */
export async function finishIfPending(
  bed: TestBed,
  charge: Charge,
  outcome: "paid" | "failed",
): Promise<void> {
  if (charge.answer.status === "pending") await finish(bed, charge, outcome);
}

/** Ends a refund, if it is pending, and the provider's webhook tells the gateway. */
export async function finishRefund(bed: TestBed, { request, answer }: Payout): Promise<void> {
  if (answer.status !== "pending") return;
  const { gateway, provider, unibee } = bed;
  const externalRefundId = refundIdOf(answer) ?? skip("refund gave no externalRefundId to finish");
  await need(provider, "finishRefund")(externalRefundId, "refunded");
  if (provider.handlers.lookupRefund) {
    await gateway
      .refresh({ externalRefundId })
      .catch(() => fail("lookupRefund gave no result for a refund that refund had named."));
  } else {
    const { refundId } = request;
    await gateway.reportRefund({ refundId, externalRefundId, status: "refunded" });
  }
  await unibee.settle();
}

/** A renewal of a new customer, paid and booked. */
export async function paidRenewal(
  bed: TestBed,
  { amount = PRICE, currency = bed.currency }: Price = {},
): Promise<{ customer: Customer; charge: Charge }> {
  const customer = { ...(await newCustomer(bed, "pays")), currency };
  const charge = await renew(bed, customer, amount);
  await finishIfPending(bed, charge, "paid");
  await checkMoney(
    bed,
    customer,
    amount,
    "Have charge take the request's amount in its currency from the saved method, and return paid once the provider has it.",
  );
  return { customer, charge };
}

/** A checkout of a new customer, whose link is open. */
export async function openLink(
  bed: TestBed,
  { amount = PRICE, currency = bed.currency }: Price = {},
): Promise<{ customer: Customer; charge: Charge }> {
  const customer = { ...(await newCustomer(bed, "no_method")), currency };
  const charge = await checkOut(bed, customer, amount);
  check(
    charge.answer.status === "redirect",
    "A customer with no saved method was waiting at the checkout, and got no link. When customerPresent is true, return redirect with the provider's page.",
  );
  return { customer, charge };
}
