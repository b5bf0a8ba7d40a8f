import type { Client } from "../client/create-client.ts";
import type { LinkFields, PaidFields } from "../client/resources/payments.ts";
import type { NewRefund } from "../client/resources/refunds.ts";
import type { GatewayError } from "../errors.ts";
import type { InvoiceDetail, Payment, Refund, UserAccount } from "../events/models/index.ts";
import type { Store } from "../idempotency/store.ts";
import type { Queue } from "../queue/queue.ts";
import type { Webhooks } from "../webhooks/types.ts";

interface MoneyRequest {
  paymentId: string;
  invoiceId: string;
  /** What the provider must move, in the small unit of `currency`. Never scale it. */
  amount: number;
  currency: string;
  /** The same on every attempt. Pass it to the provider: it alone makes a crash safe. */
  idempotencyKey: string;
  /** Above 1, an earlier attempt threw or crashed, and may have moved the money. */
  attempt: number;
  signal: AbortSignal;
  payment: Payment;
  user: UserAccount | null;
}

export interface ChargeRequest extends MoneyRequest {
  invoice: InvoiceDetail | null;
}

export interface RefundRequest extends MoneyRequest {
  refundId: string;
  refund: Refund;
  /** The provider's id of the charge, if the store or UniBee still has it. */
  externalTransactionId: string | undefined;
}

export type ChargeResult =
  | ({ status: "paid"; externalTransactionId: string } & PaidFields)
  | { status: "failed"; externalTransactionId: string; failureReason?: string | undefined }
  | ({ status: "redirect"; externalTransactionId: string } & LinkFields)
  | { status: "pending" };

export type RefundResult =
  | { status: "refunded"; externalRefundId: string }
  | { status: "failed"; externalRefundId: string; failureReason: string }
  | { status: "pending" };

export interface GatewayOptions {
  gatewayId: number;
  client: Client;
  webhooks: Webhooks;
  store: Store;
  /** Collects one payment. Throw only when you do not know whether money moved. */
  charge(request: ChargeRequest): ChargeResult | Promise<ChargeResult>;
  /** Pays one refund out. Throw only when you do not know whether money moved. */
  refund?(request: RefundRequest): RefundResult | Promise<RefundResult>;
  /** Accept a report once it is stored, and deliver it however long UniBee is down. */
  queue?: Queue;
  /** Hears of what needs a person, perhaps more than once. It is logged in any case. */
  onProblem?(problem: GatewayError): unknown;
}

export interface ReportReceipt {
  /** `superseded`: not sent, because a final or newer result stands. `pending`: nothing to send. */
  outcome: "reported" | "queued" | "superseded" | "pending";
}

export interface AuditOptions {
  /** Default: 30 minutes, which is just after UniBee's last retry. */
  olderThanMs?: number;
  signal?: AbortSignal;
}

export interface AuditReport {
  /** How many of the gateway's payments have been pending for that long. */
  overdue: number;
  /** Those that the kit has no record of: nobody has charged them. */
  unseen: Payment[];
  /** Those whose `charge` threw, crashed or gave no valid result: money may have moved. */
  unfinished: Payment[];
  /** Results that UniBee has not taken yet. Each can be passed to `reportPayment`. */
  unreported: ({ paymentId: string } & ChargeResult)[];
}

export interface ExternalGateway {
  /** Reports what the provider decided later, under the same rules as a result of `charge`. */
  reportPayment(report: { paymentId: string } & ChargeResult): Promise<ReportReceipt>;
  /** Reports what the provider decided later, under the same rules as a result of `refund`. */
  reportRefund(report: { refundId: string } & RefundResult): Promise<ReportReceipt>;
  /** Books a refund that the provider has made already. `refund` is not called. Safe to repeat. */
  recordRefund(refund: NewRefund): Promise<ReportReceipt & { refundId: string }>;
  /** Lists payments that have been pending too long. It changes nothing. */
  audit(options?: AuditOptions): Promise<AuditReport>;
}
