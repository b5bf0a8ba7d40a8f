// All that the shop does with UniBee, and no page code: this is the file to copy.
import {
  type Checkout,
  type ClientOptions,
  createCheckoutTokens,
  createClient,
  createGateway,
  createWebhooks,
  PaymentStatus,
  type Subscription,
} from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import type { Provider } from "../fake-provider.ts";

export interface Account {
  subscriptionId: string;
  name: string;
  planName: string;
  status: "pending" | "active" | "failed";
  payment?: Checkout;
  refund?: "requested" | "refunded";
}

interface Options {
  unibee: ClientOptions;
  gatewayId: number;
  checkoutSecret: string;
  /** The shop's public address. */
  origin: string;
  provider: Provider;
}

export type Integration = ReturnType<typeof createIntegration>;

export function createIntegration({
  unibee,
  gatewayId,
  checkoutSecret,
  origin,
  provider,
}: Options) {
  /** Stands for your database. */
  const accounts = new Map<string, Account>();
  const update = (subscriptionId: string | undefined, changes: Partial<Account>) => {
    const account = accounts.get(subscriptionId ?? "");
    if (account) Object.assign(account, changes);
  };

  const store = memoryStore();
  const client = createClient(unibee);
  const tokens = createCheckoutTokens({ secret: checkoutSecret });
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store });

  webhooks.on("subscription.activated", ({ data }) =>
    update(data.subscription?.subscriptionId, { status: "active" }),
  );
  webhooks.on("subscription.failed", ({ data }) =>
    update(data.subscription?.subscriptionId, { status: "failed" }),
  );
  webhooks.on("payment.success", ({ data: { payment } }) => {
    const { paymentId, totalAmount: amount, currency } = payment;
    update(payment.subscriptionId, { payment: { paymentId, amount, currency } });
  });
  webhooks.on("refund.success", ({ data }) =>
    update(data.refund.subscriptionId, { refund: "refunded" }),
  );

  async function link({ paymentId, amount, currency }: Checkout) {
    const paymentLink = `${origin}/checkout/${await tokens.sign({ paymentId, amount, currency })}`;
    return {
      status: "redirect",
      externalTransactionId: `order-${paymentId}`,
      paymentLink,
    } as const;
  }

  const gateway = createGateway({
    gatewayId,
    client,
    webhooks,
    store,
    charge: link,
    async refund({ amount, currency, idempotencyKey }) {
      const payout = await provider.refund({ amount, currency, idempotencyKey });
      return { status: "refunded", externalRefundId: payout.id };
    },
  });

  /** A token proves what is owed. Only UniBee knows whether it still is. */
  async function openCheckout(token: string) {
    const checkout = await tokens.verify(token);
    const { payment } = (await client.payments.get({ paymentId: checkout.paymentId }))
      .paymentDetail;
    return {
      ...checkout,
      due: payment.status === PaymentStatus.Pending,
      subscriptionId: payment.subscriptionId ?? "",
    };
  }

  return {
    webhooks,
    accounts,
    openCheckout,
    register: (url: string) =>
      client.webhookEndpoints.ensure({ url, events: webhooks.eventTypes() }),

    /** Gives the UniBee page to send the customer to. */
    async subscribe(customer: { name: string; email: string }, plan: { id: number; name: string }) {
      const { subscription, link } = await client.request<{
        subscription: Subscription;
        link: string;
      }>({
        path: "subscription/create_submit",
        body: { planId: plan.id, gatewayId, email: customer.email, externalUserId: customer.email },
      });
      const { subscriptionId } = subscription;
      accounts.set(subscriptionId, {
        subscriptionId,
        name: customer.name,
        planName: plan.name,
        status: "pending",
      });
      return link;
    },

    async pay({ paymentId, amount, currency }: Checkout) {
      // One key for each payment, so that a double click charges once.
      const { id } = await provider.charge({
        amount,
        currency,
        idempotencyKey: `checkout-${paymentId}`,
      });
      await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: id });
    },

    giveUp: ({ paymentId }: Checkout) =>
      gateway.reportPayment({
        paymentId,
        status: "failed",
        externalTransactionId: `order-${paymentId}`,
        failureReason: "card declined",
      }),

    renewLink: async (checkout: Checkout) =>
      gateway.reportPayment({ paymentId: checkout.paymentId, ...(await link(checkout)) }),

    async requestRefund(account: Account) {
      if (!account.payment || account.refund) return;
      const { paymentId, amount: refundAmount, currency } = account.payment;
      account.refund = "requested";
      await client.refunds
        .create({ paymentId, refundAmount, currency, externalRefundId: `full-${paymentId}` })
        .catch((error) => {
          // If the refund was booked after all, its event settles the matter.
          if (account.refund === "requested") account.refund = undefined;
          throw error;
        });
    },
  };
}
