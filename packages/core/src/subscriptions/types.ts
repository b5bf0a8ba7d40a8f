import type { Client } from "../client/create-client.ts";
import type { AddonInput } from "../client/resources/subscription-types.ts";
import type { Webhooks } from "../webhooks/types.ts";

/** Your own id of a user, or UniBee's for one who has no `externalUserId`. */
export type UserRef = string | number | { userId: number };

export interface SubscriptionsOptions {
  client: Client;
  webhooks: Webhooks;
  /** When saved access is refreshed although no event has asked for it. Default: a day. */
  maxAgeMs?: number;
  /** For checkouts. Default: the one gateway that `webhooks` runs, or else the merchant's only one. */
  gatewayId?: number | undefined;
}

export interface AccessAddon {
  planId: number;
  externalPlanId: string;
  planName: string;
  quantity: number;
}

/** A subscription that gives access. */
export interface ActiveSubscription extends AccessAddon {
  subscriptionId: string;
  /** 0 is UniBee's default product. */
  productId: number;
  /** `past_due` is the grace period, or a pay-later start. All three give access. */
  state: "trialing" | "active" | "past_due";
  cancelAtPeriodEnd: boolean;
  periodEnd: Date;
  /** The plan's. */
  metadata: Record<string, unknown>;
  addons: AccessAddon[];
  /** For each period, by metric code. A metric that is not listed has no limit. */
  limits: Record<string, number>;
}

export interface Access {
  active: boolean;
  subscriptions: ActiveSubscription[];
  /** When UniBee was read. */
  syncedAt: Date;
}

export interface AccessChange {
  /** Empty for a user who has none. */
  externalUserId: string;
  /** UniBee's id of the account. */
  userId: number | undefined;
  before: Access;
  after: Access;
  /** It is old news: from before the store, or from before your listener. Send no mail for it. */
  isBackfill: boolean;
}

export interface Purchase {
  planId: number;
  /** Default: 1, or for `changePlan` what it is now. */
  quantity?: number | undefined;
  /** For `changePlan`, the default is the add-ons that it has now. */
  addons?: AddonInput[] | undefined;
  gatewayId?: number | undefined;
  /** For `changePlan`, the default is the recurring discount that it has now. */
  discountCode?: string | undefined;
  /** A quote's token. The customer then pays the quoted price, or this rejects with `price_changed`. */
  quote?: string | undefined;
  /** Have this page call `sync`. */
  returnUrl?: string | undefined;
  cancelUrl?: string | undefined;
}

export interface CheckoutInput extends Purchase {
  /** Needed for a user whom UniBee does not know yet. */
  email?: string | undefined;
  /** Epoch seconds. */
  trialEnd?: number | undefined;
  paymentMethodId?: string | undefined;
  metadata?: Record<string, unknown> | undefined;
  /** One that the plan is offered in. Default: the plan's own. */
  currency?: string | undefined;
  vatCountryCode?: string | undefined;
  vatNumber?: string | undefined;
  /** 1900 is 19%. */
  taxPercentage?: number | undefined;
}

/** Needed only for a user who has several subscriptions. */
export interface WhichSubscription {
  productId?: number | undefined;
  subscriptionId?: string | undefined;
}

export interface ChangePlanInput extends Purchase, WhichSubscription {
  /** By default an upgrade takes effect once it is paid, and a downgrade at the period's end. */
  when?: "now" | "period_end" | undefined;
}

export interface CancelOptions extends WhichSubscription {
  immediately?: boolean | undefined;
}

/** A change that waits for its payment (`now`), or for the next period. */
export interface PendingChange extends AccessAddon {
  addons: AccessAddon[];
  when: "now" | "period_end";
}

/** A recurring discount that a change ends, and why. */
export interface DroppedDiscount {
  code: string;
  reason: string;
}

export interface PurchaseResult {
  /**
   * `pending`: send the customer to `link`. `active`: the plan is theirs. `scheduled`: it will be
   * from the next period.
   */
  status: "pending" | "active" | "scheduled";
  /** Only if `pending`. */
  link: string | undefined;
  subscriptionId: string;
  access: Access;
  /** The pending change that this one has cancelled. A subscription holds only one. */
  replaced?: PendingChange | undefined;
  droppedDiscount?: DroppedDiscount | undefined;
}

export interface QuoteInput extends CheckoutInput, ChangePlanInput {}

/** Amounts are in the small unit of `currency`. */
export interface Quote {
  /** The method to pass `token` to. */
  action: "checkout" | "changePlan";
  /** To pay now, with the discount off and the tax on. */
  amountDue: number;
  currency: string;
  discountAmount: number;
  taxAmount: number;
  /** The next period's price, before any billing by use. */
  nextAmount: number;
  when: "now" | "period_end";
  /** The code in this price: the one that was asked for, or the recurring one that is kept. */
  discountCode: string | undefined;
  droppedDiscount?: DroppedDiscount | undefined;
  /** The pending change that this one would cancel. */
  replaces?: PendingChange | undefined;
  /** It fits this user and this order. */
  token: string;
  expiresAt: Date;
}

export interface AddonOffer {
  planId: number;
  externalPlanId: string;
  planName: string;
  description: string;
  /** For one seat and one period, in the small unit of `currency`. */
  amount: number;
  currency: string;
  /** For one seat, by metric code. */
  limits: Record<string, number>;
  metadata: Record<string, unknown>;
}

/** A plan as a pricing page shows it. */
export interface PlanOffer extends AddonOffer {
  productId: number;
  /** `day`, `week`, `month` or `year`. */
  intervalUnit: string;
  intervalCount: number;
  trialDays: number;
  addons: AddonOffer[];
}

/** A field that UniBee does not have is empty. */
export interface Customer {
  email: string;
  firstName: string;
  lastName: string;
  companyName: string;
  address: string;
  city: string;
  zipCode: string;
  /** Such as `DE`. */
  countryCode: string;
  vatNumber: string;
}

export type CustomerChanges = { [Field in keyof Customer]?: string | undefined };

export interface BilledSubscription extends ActiveSubscription {
  /** A recurring one. */
  discountCode: string | undefined;
  scheduledChange: PendingChange | undefined;
  /** With what has been used so far. A subscription that is ending has none. */
  nextInvoice: { amount: number; currency: string; date: Date } | undefined;
}

export interface BillingInvoice {
  invoiceId: string;
  subscriptionId: string | undefined;
  /** Negative for a refund's credit note. */
  amount: number;
  currency: string;
  status: "open" | "paid" | "failed" | "cancelled" | "reversed";
  createdAt: Date;
  /** Where an open invoice is paid. */
  link: string | undefined;
  pdf: string | undefined;
}

export interface Billing {
  customer: Customer | undefined;
  subscriptions: BilledSubscription[];
  /** The newest first, and at most 100. */
  invoices: BillingInvoice[];
  /** The newest that waits to be paid. */
  openInvoice: BillingInvoice | undefined;
  /** UniBee gives a plan's trial to a returning user again, so check this before you offer one. */
  hasSubscribedBefore: boolean;
}

export interface UsageEvent {
  /** The metric's code. */
  metric: string;
  /** Your id of this use, unique among all users. A repeat is not counted. */
  eventId: string;
  /** For a metric that sums, or keeps the latest or the largest value. */
  value?: number | undefined;
  /** For a metric that counts unique things. */
  uniqueId?: string | undefined;
  productId?: number | undefined;
}

export type UsageResult =
  { status: "recorded" } | { status: "limit_reached"; used: number; limit: number };

/** This period's use, by metric code. Only metrics that the plan limits or charges for are listed. */
export type Usage = Record<string, { used: number; limit: number | undefined }>;

export interface Subscriptions {
  /** The saved state. UniBee is asked only if there is none, or in the background if it is old. */
  access(user: UserRef): Promise<Access>;
  /** Reads UniBee now, and saves what it says. */
  sync(user: UserRef): Promise<Access>;
  /** Hears each change at least once, in order for each user. Gives a function that removes it. */
  onChange(listener: (change: AccessChange) => unknown): () => void;
  /** The published plans of every product, cheapest first. They are cached for a minute. */
  plans(): Promise<PlanOffer[]>;
  /** The price of a checkout, or for a subscriber of a change. `user` is undefined for a visitor. */
  quote(user: UserRef | undefined, order: QuoteInput): Promise<Quote>;
  /** What a billing page shows, read live. It is empty for a user whom UniBee does not know. */
  billing(user: UserRef): Promise<Billing>;
  /** Changes what is printed on invoices. A user whom UniBee does not know yet needs `email`. */
  updateCustomer(user: UserRef, fields: CustomerChanges): Promise<Customer>;
  /** Starts a subscription. A second click gives the same one, with the same link. */
  checkout(user: UserRef, input: CheckoutInput): Promise<PurchaseResult>;
  changePlan(user: UserRef, input: ChangePlanInput): Promise<PurchaseResult>;
  /** At the period's end by default. In grace, and for an unpaid checkout, it is at once. */
  cancel(user: UserRef, options?: CancelOptions): Promise<Access>;
  /** Takes back a cancellation at the period's end. */
  resume(user: UserRef, options?: WhichSubscription): Promise<Access>;
  /** A link that signs the user in to UniBee's pages. Keep it out of your logs. */
  portalUrl(
    user: UserRef,
    options?: { productId?: number | undefined; returnUrl?: string | undefined },
  ): Promise<string>;
  /** Safe to repeat. */
  recordUsage(user: UserRef, event: UsageEvent): Promise<UsageResult>;
  usage(user: UserRef, options?: { productId?: number | undefined }): Promise<Usage>;
}
