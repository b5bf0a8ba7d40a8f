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
  discountCode?: string | undefined;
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
}

export interface UsageEvent {
  /** The metric's code. */
  metric: string;
  /** Your id of this use, unique among all users. A repeat is not counted. */
  eventId: string;
  /** For a metric that sums. */
  value?: number | undefined;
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
  /** Starts a subscription. A second click gives the same one, with the same link. */
  checkout(user: UserRef, input: CheckoutInput): Promise<PurchaseResult>;
  changePlan(user: UserRef, input: ChangePlanInput): Promise<PurchaseResult>;
  /** At the period's end by default. In the grace period that has passed, so it is at once. */
  cancel(
    user: UserRef,
    options?: WhichSubscription & { immediately?: boolean | undefined },
  ): Promise<Access>;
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
