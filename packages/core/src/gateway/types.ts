import type { Client } from "../client/create-client.ts";
import type { LinkFields, PaidFields } from "../client/resources/payments.ts";
import type { NewRefund } from "../client/resources/refunds.ts";
import type { GatewayError, GatewayErrorCode, GatewayErrorDetails } from "../errors.ts";
import type { InvoiceDetail, Payment, Refund, UserAccount } from "../events/models/index.ts";
import type { Store } from "../idempotency/store.ts";
import type { Queue } from "../queue/queue.ts";
import type { Webhooks } from "../webhooks/types.ts";

export interface MoneyRequest {
  paymentId: string;
  invoiceId: string;
  /** What the provider must move, in the ISO 4217 minor unit of `currency`: 4900 for EUR 49.00. */
  amount: number;
  /** The same amount, for a provider that takes decimals: "49.00". */
  amountDecimal: string;
  currency: string;
  /** The same on every attempt. Pass it to the provider: it alone makes a crash safe. */
  idempotencyKey: string;
  /** Above 1, an earlier attempt threw or crashed, and may have moved the money. */
  attempt: number;
  /** Aborts `timeoutMs` after the call began, or when the claim is lost. */
  signal: AbortSignal;
  payment: Payment;
  user: UserAccount | null;
}

/** An earlier payment for the same invoice or period, which UniBee has replaced. */
export interface PreviousPayment {
  paymentId: string;
  status: "failed" | "redirect";
  externalTransactionId?: string | undefined;
  paymentLink?: string | undefined;
}

export interface ChargeRequest extends MoneyRequest {
  invoice: InvoiceDetail | null;
  /** Someone is waiting at a page, as at a checkout or an invoice's link. False for a renewal. */
  customerPresent: boolean;
  /** Where that customer goes after paying, if the checkout named a page. */
  returnUrl: string | undefined;
  /** After a `redirect`, its link can still be paid: reuse it, or give a `cancelLink`. */
  previous?: PreviousPayment | undefined;
}

export interface RefundRequest extends MoneyRequest {
  refundId: string;
  refund: Refund;
  /** The provider's id of the charge, if the store or UniBee still has it. */
  externalTransactionId: string | undefined;
}

export interface AmountPaid {
  /** What the provider really took. If it is not what was asked, that raises `amount_mismatch`. */
  amount?: number | undefined;
  /** The same as a decimal, such as "49.00". If you give both, they must agree. */
  amountDecimal?: string | undefined;
  currency?: string | undefined;
}

export type ChargeResult =
  | ({ status: "paid"; externalTransactionId: string } & PaidFields & AmountPaid)
  | {
      status: "failed";
      /** Default: the idempotency key, for when the provider was never asked. */
      externalTransactionId?: string | undefined;
      failureReason?: string | undefined;
    }
  | ({ status: "redirect"; externalTransactionId: string } & LinkFields)
  | { status: "pending"; externalTransactionId?: string | undefined };

export type RefundResult =
  | { status: "refunded"; externalRefundId: string }
  | { status: "failed"; externalRefundId?: string | undefined; failureReason: string }
  | { status: "pending"; externalRefundId?: string | undefined };

export interface LookupRequest {
  paymentId: string;
  idempotencyKey: string;
  /** The transaction to look at. Without it, look for whatever `charge` made for this payment. */
  externalTransactionId: string | undefined;
  /** While UniBee is down it is null, and the kit asks only about transactions that have an id. */
  user: UserAccount | null;
  signal: AbortSignal;
}

export interface CancelLinkRequest {
  paymentId: string;
  /** The id that came with the link. */
  externalTransactionId: string;
  signal: AbortSignal;
}

export interface RefundLookupRequest {
  refundId: string;
  idempotencyKey: string;
  /** The refund to look at. Without it, look for whatever `refund` made for this one. */
  externalRefundId: string | undefined;
  /** The payment that is refunded, with the provider's id if the store or UniBee still has it. */
  charge: { paymentId: string; externalTransactionId: string | undefined };
  user: UserAccount | null;
  signal: AbortSignal;
}

/** Say `not_found` only if the provider certainly has nothing. Throw if you cannot tell. */
export type LookupResult<Result> = Result | { status: "not_found" };

export interface GatewayOptions {
  gatewayId: number;
  client: Client;
  webhooks: Webhooks;
  /** Default: the store of `webhooks`. */
  store?: Store;
  /** Collects one payment. Throw only when you do not know whether money moved. */
  charge(request: ChargeRequest): ChargeResult | Promise<ChargeResult>;
  /** Pays one refund out. Throw only when you do not know whether money moved. */
  refund?(request: RefundRequest): RefundResult | Promise<RefundResult>;
  /** Asks the provider about a payment: before `charge` is repeated, and while a result is awaited. */
  lookup?(request: LookupRequest): LookupResult<ChargeResult> | Promise<LookupResult<ChargeResult>>;
  lookupRefund?(
    request: RefundLookupRequest,
  ): LookupResult<RefundResult> | Promise<LookupResult<RefundResult>>;
  /**
   * Ends a payment link that nobody should pay any more. It needs `lookup`, which is asked
   * afterwards. If the provider cannot end this link, just return.
   */
  cancelLink?(request: CancelLinkRequest): unknown;
  /**
   * How long a call can still be on its way to the provider. Until then, a lookup's `not_found`
   * proves nothing. Default: the reconciler's `olderThanMs`, or else 5 minutes.
   */
  notFoundAfterMs?: number;
  /** How long a result may be awaited, with no word from a lookup, before `result_overdue`. Default: 14 days. */
  maxPendingMs?: number;
  /** Accept a report once it is stored, and deliver it however long UniBee is down. */
  queue?: Queue;
  /**
   * How long your provider remembers an idempotency key, or 0 if it has no keys. After that, a
   * call that threw or crashed is repeated only if a lookup finds nothing. Default: 23 hours.
   */
  idempotencyWindowMs?: number;
  /** Hears of each problem that needs a person, at least once. It is logged in any case. */
  onProblem?(problem: GatewayError): unknown;
}

/** The options that connect one payment provider. */
export type GatewayHandlers = Pick<
  GatewayOptions,
  | "charge"
  | "lookup"
  | "cancelLink"
  | "refund"
  | "lookupRefund"
  | "idempotencyWindowMs"
  | "notFoundAfterMs"
  | "maxPendingMs"
>;

/** A refund that the provider has made, in the provider's own currency and units. */
export interface ProviderRefund extends Omit<NewRefund, "refundAmount"> {
  /** In the ISO 4217 minor unit of `currency`. Give this or `amountDecimal`. */
  amount?: number | undefined;
  amountDecimal?: string | undefined;
}

export type RefreshRequest =
  { externalTransactionId: string } | { externalRefundId: string } | { paymentId: string };

/** Where a payment or refund stands once the provider has been asked. */
export interface RefreshReceipt {
  /** `unknown`: the kit does not know the id. `in_progress`: the handler has no result yet. */
  outcome: ChargeResult["status"] | RefundResult["status"] | "in_progress" | "unknown";
  result?: ChargeResult | RefundResult | undefined;
  paymentId?: string | undefined;
  refundId?: string | undefined;
}

export interface ReportReceipt {
  /** `superseded`: not sent, because there is a final or newer result. `pending`: nothing to send. */
  outcome: "reported" | "queued" | "superseded" | "pending";
}

/** Where `collect` or `payOut` left a payment or refund. */
export type Settlement<Result extends { status: string }> =
  /** The handler's result, from this call or an earlier one, or the one that you reported. */
  | { outcome: Result["status"]; result: Result }
  /** Another call is at it. */
  | { outcome: "in_progress" }
  /** An earlier payment for the same invoice or period is undecided. */
  | { outcome: "waiting"; waitingFor: string }
  /** UniBee has closed it, its invoice is paid, or it is another gateway's. */
  | { outcome: "not_due" }
  | { outcome: "problem"; code: GatewayErrorCode };

/** A problem as the store keeps it. */
export interface Problem extends GatewayErrorDetails {
  code: GatewayErrorCode;
  message: string;
  raisedAt: Date;
  /** The part of `message` that says what has happened. Releases before 0.3.0 saved none of these. */
  summary?: string | undefined;
  /** The payment that bills the same period again, if a person has to collect or report it. */
  newerPaymentId?: string | undefined;
  /** UniBee's id of the customer. */
  userId?: number | undefined;
  /** What the provider was asked to move, as UniBee writes it. */
  amount?: number | undefined;
  currency?: string | undefined;
}

export type MoneyState =
  | "uncollected"
  | "queued"
  | "in_progress"
  | "unfinished"
  | "unknown"
  | "unreported"
  | "awaiting_provider"
  | "awaiting_customer"
  | "awaiting_earlier_payment"
  | "settled"
  | "not_due";

export interface Step {
  at: Date;
  step:
    | "threw"
    | "returned"
    | "reported"
    | "looked_up"
    | "sent"
    | "send_failed"
    | "not_sent"
    | "requested"
    | "dismissed";
  /** Set for what a person did on the dashboard. */
  by?: "operator" | undefined;
  /** The newer payment on which UniBee has booked this one's money, for `sent`. */
  bookedOn?: string | undefined;
  /** Which call of the handler, for `threw` and `returned`. */
  attempt?: number | undefined;
  status?: string | undefined;
  externalId?: string | undefined;
  error?: string | undefined;
}

/** What the kit and UniBee know of a payment or refund. */
export interface Inspection<Result, Record> {
  state: MoneyState;
  /** Give it to `reportPayment` or `reportRefund`, which then refuse if this has changed. */
  version: string;
  /** What to do, in plain words. */
  nextStep: string;
  invoiceId: string | undefined;
  /** Calls of the handler. One that crashed is counted only once the next has ended. */
  attempts: number;
  lastError: string | undefined;
  /** The current result. */
  result: Result | undefined;
  /** Oldest first. */
  history: Step[];
  /** Those that are neither cured nor dismissed. */
  problems: Problem[];
  /** UniBee's record, or why it could not be read. */
  unibee: { record: Record; error?: undefined } | { record?: undefined; error: string };
}

export interface AuditOptions {
  /** Default: 30 minutes, which is just after UniBee's last retry. */
  olderThanMs?: number;
  signal?: AbortSignal;
}

export interface AuditReport {
  /** How many of the gateway's payments have been pending for that long. */
  overdue: number;
  /** Those that are due, and that the kit has no record of. Pass each to `collect`. */
  unseen: Payment[];
  /** Those whose event has gone to the queue, and whose job has not charged them yet. */
  queued: Payment[];
  /** Those whose `charge` threw, crashed or gave no valid result: money may have moved. */
  unfinished: Payment[];
  /** Results that UniBee has not taken yet, also of payments that it has cancelled since. */
  unreported: ({ paymentId: string; externalTransactionId: string } & ChargeResult)[];
}

export interface ExternalGateway {
  /** Does what `payment.created` does, under the same claims, so it is always safe to call. */
  collect(paymentId: string): Promise<Settlement<ChargeResult>>;
  /** Does what `refund.created` does, under the same claims, so it is always safe to call. */
  payOut(refundId: string): Promise<Settlement<RefundResult>>;
  /** Says what has happened to a payment, and what to do next. It changes nothing. */
  inspect(paymentId: string): Promise<Inspection<ChargeResult, Payment>>;
  inspectRefund(refundId: string): Promise<Inspection<RefundResult, Refund>>;
  /** Reports what the provider decided later, under the same rules as a result of `charge`. */
  reportPayment(
    report: { paymentId: string; version?: string | undefined } & ChargeResult,
  ): Promise<ReportReceipt>;
  /** Reports what the provider decided later, under the same rules as a result of `refund`. */
  reportRefund(
    report: { refundId: string; version?: string | undefined } & RefundResult,
  ): Promise<ReportReceipt>;
  /**
   * Looks a payment or refund up at the provider, and reports the result. It never charges, and an
   * id that the kit does not know goes no further than the store, so it is safe behind any route.
   * It rejects if the lookup fails.
   */
  refresh(which: RefreshRequest): Promise<RefreshReceipt>;
  /** Books a refund that the provider has made already. `refund` is not called. Safe to repeat. */
  recordRefund(refund: NewRefund | ProviderRefund): Promise<ReportReceipt & { refundId: string }>;
  /** One page of the problems that are neither cured nor dismissed, oldest first. */
  problems(page?: {
    offset?: number;
    limit?: number;
  }): Promise<{ problems: Problem[]; total: number }>;
  /** Closes a problem that you have dealt with. It is not raised again, and it settles nothing. */
  dismiss(
    problem: Pick<Problem, "code" | "paymentId" | "refundId"> & { raisedAt?: Date | undefined },
  ): Promise<void>;
  /** Lists payments that have been pending too long. It changes nothing. */
  audit(options?: AuditOptions): Promise<AuditReport>;
}
