/** Stable across releases. docs/errors.md gives the fix for each. */
export type ErrorCode =
  | "invalid_config"
  | "invalid_input"
  | "unknown_event_type"
  | "store_unavailable"
  | "queue_unavailable"
  | "in_progress"
  | "listener_missing"
  | "listener_timeout"
  | "lease_lost"
  | "unsupported_format"
  | "closed"
  | "state_changed"
  | "token_expired"
  | "token_invalid"
  | "no_subscription"
  | "already_subscribed"
  | "email_taken"
  | "invalid_discount"
  | "discount_needs_change"
  | "price_changed"
  | "payment_pending"
  | "change_scheduled"
  | ApiErrorCode
  | GatewayErrorCode;

export type ApiErrorCode =
  | "network_error"
  | "timeout"
  | "aborted"
  | "rate_limited"
  | "server_error"
  | "unauthorized"
  | "not_found"
  | "rejected"
  | "invalid_response"
  | "client_overloaded"
  | "outcome_unknown";

export type GatewayErrorCode =
  | "report_refused"
  | "report_conflict"
  | "invalid_result"
  | "outcome_unknown"
  | "invoice_overpaid"
  | "paid_after_cancel"
  | "amount_mismatch"
  | "payment_reversed"
  | "refund_reversed"
  | "invalid_amount"
  | "handler_missing"
  | "older_than_store"
  | "result_overdue"
  | "unknown_record";

/**
 * Makes `instanceof` true for the same class of another copy of the kit. A process that loads both
 * the ESM and the CommonJS build has two.
 */
export function shareAcrossCopies(type: { prototype: Error }, name: string): void {
  const mark = Symbol.for(`unibee-kit.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A user's subclass inherits this method, and must not match its parent's instances.
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && mark in value;
    },
  });
}

/**
 * The base of every error that the kit throws.
 *
 * @example
 * if (error instanceof UniBeeKitError && error.code === "token_expired") showExpiredPage();
 */
export class UniBeeKitError extends Error {
  override name = "UniBeeKitError";
  readonly code: ErrorCode;
  /** UniBee's own words, where it has given a reason. */
  declare readonly unibeeMessage?: string | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    options?: ErrorOptions & { unibeeMessage?: string | undefined },
  ) {
    super(message, options);
    this.code = code;
    if (options?.unibeeMessage !== undefined) this.unibeeMessage = options.unibeeMessage;
  }
}

export interface ApiErrorDetails {
  retryable: boolean;
  status?: number | undefined;
  unibeeCode?: number | undefined;
  unibeeMessage?: string | undefined;
  requestId?: string | undefined;
}

/**
 * A call to UniBee's API that failed.
 *
 * @example
 * if (error instanceof UniBeeApiError && !error.retryable) alert(error.code, error.requestId);
 */
export class UniBeeApiError extends UniBeeKitError {
  override name = "UniBeeApiError";
  declare readonly code: ApiErrorCode;
  /** Whether making the same call again is safe and may succeed. */
  readonly retryable: boolean;
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;
  readonly unibeeCode: number | undefined;
  override readonly unibeeMessage: string | undefined;
  /** What UniBee's support asks for. */
  readonly requestId: string | undefined;

  constructor(code: ApiErrorCode, message: string, details: ApiErrorDetails & ErrorOptions) {
    super(code, message, details);
    this.retryable = details.retryable;
    this.status = details.status;
    this.unibeeCode = details.unibeeCode;
    this.unibeeMessage = details.unibeeMessage;
    this.requestId = details.requestId;
  }
}

export interface GatewayErrorDetails {
  gatewayId: number;
  paymentId?: string | undefined;
  invoiceId?: string | undefined;
  externalTransactionId?: string | undefined;
  refundId?: string | undefined;
  externalRefundId?: string | undefined;
}

/**
 * A payment or refund on which UniBee and the provider may disagree. It needs a person.
 *
 * @example
 * createGateway({ ...options, onProblem: (problem) => page(problem.code, problem.paymentId) });
 */
export class GatewayError extends UniBeeKitError {
  override name = "GatewayError";
  declare readonly code: GatewayErrorCode;
  readonly gatewayId: number;
  readonly paymentId: string | undefined;
  readonly invoiceId: string | undefined;
  readonly externalTransactionId: string | undefined;
  readonly refundId: string | undefined;
  readonly externalRefundId: string | undefined;

  constructor(
    code: GatewayErrorCode,
    message: string,
    details: GatewayErrorDetails & ErrorOptions,
  ) {
    super(code, message, details);
    this.gatewayId = details.gatewayId;
    this.paymentId = details.paymentId;
    this.invoiceId = details.invoiceId;
    this.externalTransactionId = details.externalTransactionId;
    this.refundId = details.refundId;
    this.externalRefundId = details.externalRefundId;
  }
}

shareAcrossCopies(UniBeeKitError, "UniBeeKitError");
shareAcrossCopies(UniBeeApiError, "UniBeeApiError");
shareAcrossCopies(GatewayError, "GatewayError");

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof UniBeeKitError && error.code === code;
}
