import Stripe from "stripe";
import {
  type ChargeRequest,
  type ChargeResult,
  createGateway,
  GatewayError,
  type GatewayOptions,
  type RefundResult,
} from "unibee-kit";

interface App {
  stripe: Stripe;
  webhookSecret: string;
  returnUrl: string;
  /** Your record of the user's Stripe customer, and of their saved payment method. */
  customerOf(request: ChargeRequest): Promise<{ id: string; paymentMethod?: string | undefined }>;
}

/** Gives nothing if the customer has to come and confirm the payment. */
function resultOf(intent: Stripe.PaymentIntent): ChargeResult | undefined {
  const { id: externalTransactionId, status, last_payment_error: error } = intent;
  if (status === "processing") return { status: "pending", externalTransactionId };
  if (status === "succeeded") {
    const [amount, currency] = [intent.amount_received, intent.currency.toUpperCase()];
    return { status: "paid", externalTransactionId, amount, currency };
  }
  if (!error || error.code === "authentication_required") return undefined;
  return { status: "failed", externalTransactionId, failureReason: error.message };
}

function refundResultOf({ id: externalRefundId, status }: Stripe.Refund): RefundResult {
  if (status === "succeeded") return { status: "refunded", externalRefundId };
  if (status !== "failed" && status !== "canceled") return { status: "pending", externalRefundId };
  return { status: "failed", externalRefundId, failureReason: status };
}

export function stripeGateway(kit: Omit<GatewayOptions, "charge">, app: App) {
  const { stripe } = app;

  /** Expires an old link. If the customer has just used it, its money counts for this payment. */
  async function closeOldLink({ previous, paymentId }: ChargeRequest) {
    if (previous?.status !== "redirect" || !previous.externalTransactionId) return undefined;
    const session = await stripe.checkout.sessions.retrieve(previous.externalTransactionId);
    if (session.status === "open") await stripe.checkout.sessions.expire(session.id);
    if (session.status !== "complete") return undefined;
    const intentId = session.payment_intent as string;
    return resultOf(await stripe.paymentIntents.update(intentId, { metadata: { paymentId } }));
  }

  async function chargeSavedMethod(request: ChargeRequest, customer: string, method: string) {
    const { paymentId, amount, currency, attempt, idempotencyKey } = request;
    // Stripe repeats even a 500 under the same key, so look for what the last attempt left.
    if (attempt > 1) {
      for await (const intent of stripe.paymentIntents.list({ customer }))
        if (intent.metadata.paymentId === paymentId) return intent;
    }
    const order = { amount, currency: currency.toLowerCase(), customer, metadata: { paymentId } };
    try {
      return await stripe.paymentIntents.create(
        { ...order, payment_method: method, confirm: true, off_session: true },
        { idempotencyKey },
      );
    } catch (error) {
      // A decline is an answer. Any other error leaves the outcome open, so it is thrown on.
      if (error instanceof Stripe.errors.StripeCardError && error.payment_intent)
        return error.payment_intent;
      throw error;
    }
  }

  async function offerLink(request: ChargeRequest, customer: string): Promise<ChargeResult> {
    const { paymentId, invoiceId, amount, currency, idempotencyKey } = request;
    const price = { currency: currency.toLowerCase(), unit_amount: amount };
    const session = await stripe.checkout.sessions.create(
      {
        mode: "payment",
        customer,
        success_url: app.returnUrl,
        payment_intent_data: { metadata: { paymentId } },
        line_items: [
          { quantity: 1, price_data: { ...price, product_data: { name: `Invoice ${invoiceId}` } } },
        ],
      },
      { idempotencyKey: `${idempotencyKey}-link` },
    );
    const paymentLink = session.url as string;
    return {
      status: "redirect",
      externalTransactionId: session.id,
      paymentLink,
      sendInvoice: true,
    };
  }

  const gateway = createGateway({
    ...kit,
    async charge(request) {
      const throughOldLink = await closeOldLink(request);
      if (throughOldLink) return throughOldLink;
      const { id: customer, paymentMethod } = await app.customerOf(request);
      if (!paymentMethod) return offerLink(request, customer);

      const intent = await chargeSavedMethod(request, customer, paymentMethod);
      const result = resultOf(intent);
      if (result) return result;
      // It needs 3-D Secure. Cancel it first, so that only the link can be paid.
      if (intent.status !== "canceled") await stripe.paymentIntents.cancel(intent.id);
      return offerLink(request, customer);
    },
    async refund({ refundId, amount, externalTransactionId, idempotencyKey }) {
      if (!externalTransactionId) return { status: "failed", failureReason: "No charge is known" };
      const order = { payment_intent: externalTransactionId, amount, metadata: { refundId } };
      return refundResultOf(await stripe.refunds.create(order, { idempotencyKey }));
    },
  });

  // Stripe's events come in any order too, so each is only a reason to read the current state.
  async function onIntent(id: string) {
    const intent = await stripe.paymentIntents.retrieve(id);
    const [{ paymentId }, result] = [intent.metadata, resultOf(intent)];
    // A card's decline has been answered already, by `charge` or on the Checkout page.
    const isDecline = intent.last_payment_error?.payment_method?.type === "card";
    if (paymentId && result && !isDecline) await gateway.reportPayment({ paymentId, ...result });
  }

  async function onRefund(id: string) {
    const refund = await stripe.refunds.retrieve(id);
    const refundId = refund.metadata?.refundId;
    if (refundId) return gateway.reportRefund({ refundId, ...refundResultOf(refund) });

    // Someone has made it in Stripe's dashboard.
    const { metadata } = await stripe.paymentIntents.retrieve(refund.payment_intent as string);
    if (!metadata.paymentId || refund.status !== "succeeded") return undefined;
    return gateway.recordRefund({
      paymentId: metadata.paymentId,
      externalRefundId: refund.id,
      refundAmount: refund.amount,
      currency: refund.currency.toUpperCase(),
    });
  }

  /** For Stripe's webhook route. Answer 200 if it resolves, so that Stripe retries otherwise. */
  async function onStripeEvent(rawBody: string | Buffer, signature: string): Promise<void> {
    const { type, data } = stripe.webhooks.constructEvent(rawBody, signature, app.webhookSecret);
    const { id } = data.object as { id: string };
    try {
      if (type.startsWith("payment_intent.")) await onIntent(id);
      if (type.startsWith("refund.")) await onRefund(id);
    } catch (error) {
      // The kit has raised a problem, and a retry would change nothing.
      if (!(error instanceof GatewayError)) throw error;
    }
  }

  return { gateway, onStripeEvent };
}
