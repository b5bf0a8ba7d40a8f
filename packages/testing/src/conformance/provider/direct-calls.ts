// Calls the handlers with no gateway in between, so that the kit's guards cannot hide a mistake.
import type {
  ChargeRequest,
  ChargeResult,
  LookupResult,
  RefundRequest,
  RefundResult,
} from "@unibee-kit/core";
import type { Answer } from "./recorder.ts";
import { need } from "./skip.ts";
import type { TestBed } from "./test-bed.ts";

const newSignal = () => AbortSignal.timeout(30_000);

export function callCharge(
  { provider, recorder }: TestBed,
  request: ChargeRequest,
): Promise<Answer<ChargeResult>> {
  const signal = newSignal();
  return recorder.answerOf("charge", () => provider.handlers.charge({ ...request, signal }));
}

export function callRefund(
  { provider, recorder }: TestBed,
  request: RefundRequest,
): Promise<Answer<RefundResult>> {
  const refund = need(provider.handlers, "refund");
  return recorder.answerOf("refund", () => refund({ ...request, signal: newSignal() }));
}

export function callLookup(
  { provider, recorder }: TestBed,
  { paymentId, idempotencyKey, user }: ChargeRequest,
  externalTransactionId?: string,
): Promise<Answer<LookupResult<ChargeResult>>> {
  const lookup = need(provider.handlers, "lookup");
  const request = { paymentId, idempotencyKey, user, externalTransactionId, signal: newSignal() };
  return recorder.answerOf("lookup", () => lookup(request));
}

export function callLookupRefund(
  { provider, recorder }: TestBed,
  { refundId, paymentId, idempotencyKey, user, externalTransactionId }: RefundRequest,
  externalRefundId?: string,
): Promise<Answer<LookupResult<RefundResult>>> {
  const lookupRefund = need(provider.handlers, "lookupRefund");
  const request = {
    refundId,
    idempotencyKey,
    user,
    charge: { paymentId, externalTransactionId },
    externalRefundId,
    signal: newSignal(),
  };
  return recorder.answerOf("lookupRefund", () => lookupRefund(request));
}
