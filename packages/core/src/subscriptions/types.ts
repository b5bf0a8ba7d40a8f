import type { Client } from "../client/create-client.ts";
import type { AddonInput } from "../client/resources/subscription-types.ts";
import type { Webhooks } from "../webhooks/types.ts";

/** Your own id of a user, or UniBee's for one who has no `externalUserId`. */
export type UserRef = string | number | { userId: number };

/** An `externalPlanId`, or a `planId` as a number or as text. */
export type PlanRef = string | number;

/**
 * An order with `plan` in place of `planId`. The plan must be published or be the user's present
 * one, so it is safe to take from a browser.
 */
export type WithPlan<Order> = Omit<Order, "planId"> & { plan: PlanRef; planId?: undefined };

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
  /** From `features` in the metadata of the plan and of its add-ons. */
  features: string[];
  /** For each period, by metric code. A metric that is not listed has no limit. */
  limits: Record<string, number>;
}

export interface Access {
  active: boolean;
  subscriptions: ActiveSubscription[];
  /** Of all the subscriptions together. */
  features: string[];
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
  /** The change happened before the store or your listener existed. Send no mail for it. */
  isBackfill: boolean;
}

export interface Purchase {
  /** Any active plan, published or not. To take the plan from a browser, use `plan` instead. */
  planId: number;
  /** Default: 1, or for `changePlan` what it is now. */
  quantity?: number | undefined;
  /** For `changePlan`, the default is the add-ons that it has now. */
  addons?: AddonInput[] | undefined;
  gatewayId?: number | undefined;
  /** For `changePlan`, the default is the recurring discount that it has now. */
  discountCode?: string | undefined;
  /** Pays with the user's promo credit, as far as that goes. Default: false. */
  applyPromoCredit?: boolean | undefined;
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
  /** This and the next two default to what the user's account has. */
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

export interface Forgotten {
  /** Billed usage that UniBee will never invoice, by metric code. Only a meter fills it. */
  unbilledUsage: Record<string, number>;
}

export interface Cancellation extends Access, Forgotten {}

export interface TopUpInput extends WhichSubscription {
  /** One of the `topUps` of the user's plan. */
  plan: PlanRef;
  /** Your id of this order. However often it is sent, the user pays once. */
  orderId: string;
  /** Default: 1. */
  quantity?: number | undefined;
  /** Default: the subscription's. */
  gatewayId?: number | undefined;
  metadata?: Record<string, unknown> | undefined;
  returnUrl?: string | undefined;
  cancelUrl?: string | undefined;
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
  /** Whether the change takes back a cancellation, once it is paid. */
  resumes?: boolean | undefined;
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
  /** Whether the change would take back a cancellation. Tell the customer. */
  resumes: boolean;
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
  /** The same price in each currency that it is sold in, `currency` included. */
  prices: Record<string, number>;
  /** For one seat, by metric code. */
  limits: Record<string, number>;
  features: string[];
  metadata: Record<string, unknown>;
}

/** A one-time add-on. Its limits last for one of its own intervals, from the order. */
export interface TopUpOffer extends AddonOffer {
  intervalUnit: string;
  intervalCount: number;
}

/** A plan as a pricing page shows it. */
export interface PlanOffer extends AddonOffer {
  productId: number;
  /** `day`, `week`, `month` or `year`. */
  intervalUnit: string;
  intervalCount: number;
  trialDays: number;
  /** What the trial costs, in the small unit of `currency`. */
  trialAmount: number;
  addons: AddonOffer[];
  topUps: TopUpOffer[];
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
  nextInvoice: NextInvoice | undefined;
}

export interface NextInvoice {
  amount: number;
  currency: string;
  date: Date;
  /** UniBee opens a renewal's invoice some days early. From then it can be paid here. */
  link?: string | undefined;
}

export interface BillingInvoice {
  invoiceId: string;
  subscriptionId: string | undefined;
  /** Negative for a refund's credit note. */
  amount: number;
  currency: string;
  status: "open" | "paid" | "failed" | "cancelled" | "reversed";
  /** How much of it has been refunded, and how much more is about to be. */
  refundedAmount: number;
  pendingRefundAmount: number;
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
  /**
   * The newest that is due, and a top-up's only if no other is. A renewal that has opened early is
   * the `nextInvoice` instead.
   */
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
  quote(user: UserRef | undefined, order: QuoteInput | WithPlan<QuoteInput>): Promise<Quote>;
  /** What a billing page shows, read live. It is empty for a user whom UniBee does not know. */
  billing(user: UserRef): Promise<Billing>;
  /** Changes what is printed on invoices. A user whom UniBee does not know yet needs `email`. */
  updateCustomer(user: UserRef, fields: CustomerChanges): Promise<Customer>;
  /** Starts a subscription. A second click gives the same one, with the same link. */
  checkout(user: UserRef, input: CheckoutInput | WithPlan<CheckoutInput>): Promise<PurchaseResult>;
  changePlan(
    user: UserRef,
    input: ChangePlanInput | WithPlan<ChangePlanInput>,
  ): Promise<PurchaseResult>;
  /** Buys a one-time add-on, once for each `orderId`. */
  topUp(user: UserRef, input: TopUpInput): Promise<PurchaseResult>;
  /** At the period's end by default. In grace, and for an unpaid checkout, it is at once. */
  cancel(user: UserRef, options?: CancelOptions): Promise<Cancellation>;
  /** For a deleted account: cancels at once, frees the email and clears their details. Safe to repeat. */
  forget(user: UserRef): Promise<Forgotten>;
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
