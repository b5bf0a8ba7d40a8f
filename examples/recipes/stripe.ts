import Stripe from "stripe";
import {
  type ChargeRequest,
  type ChargeResult,
  createGateway,
  GatewayError,
  type GatewayOptions,
  type LookupRequest,
  type RefundResult,
} from "unibee-kit";

interface App {
  stripe: Stripe;
  webhookSecret: string;
  returnUrl: string;
  /** Your record of the user's Stripe customer, and of their saved payment method. */
  customerOf(
    request: Pick<ChargeRequest, "paymentId" | "user">,
  ): Promise<{ id: string; paymentMethod?: string | undefined }>;
}

/** Gives nothing if the customer has to come and confirm the payment. */
function resultOf(intent: Stripe.PaymentIntent): ChargeResult | undefined {
  const { id: externalTransactionId, status, last_payment_error: error } = intent;
  if (status === "processing") return { status: "pending", externalTransactionId };
  if (status === "succeeded") {
    const [amount, currency] = [intent.amount_received, intent.currency.toUpperCase()];
    return { status: "paid", externalTransactionId, amount, currency };
  }
  if (!error || error.code === "authentication_required" || status === "canceled") return undefined;
  return { status: "failed", externalTransactionId, failureReason: error.message };
}

/** Stripe has said no, and has done nothing. After any other error the outcome is open. */
const isRefusal = (error: unknown): error is Stripe.errors.StripeError =>
  error instanceof Stripe.errors.StripeCardError ||
  error instanceof Stripe.errors.StripeInvalidRequestError;

function refundResultOf({ id: externalRefundId, status }: Stripe.Refund): RefundResult {
  if (status === "succeeded") return { status: "refunded", externalRefundId };
  if (status !== "failed" && status !== "canceled") return { status: "pending", externalRefundId };
  return { status: "failed", externalRefundId, failureReason: status };
}

export function stripeGateway(kit: Omit<GatewayOptions, "charge">, app: App) {
  const { stripe } = app;

  /** A link is one transaction, under its session's id, until it is paid. */
  async function sessionResult(session: Stripe.Checkout.Session): Promise<ChargeResult> {
    const { id: externalTransactionId, status, url } = session;
    if (status === "open")
      return { status: "redirect", externalTransactionId, paymentLink: url as string };
    if (status === "expired") return { status: "failed", externalTransactionId };
    const result = resultOf(await stripe.paymentIntents.retrieve(session.payment_intent as string));
    return result?.status === "paid"
      ? result
      : { status: "failed", ...result, externalTransactionId };
  }

  /** Expires an old link. If the customer has just used it, its money counts for this payment. */
  async function closeOldLink({ previous, paymentId }: ChargeRequest) {
    if (!previous?.externalTransactionId?.startsWith("cs_")) return undefined;
    const session = await stripe.checkout.sessions.retrieve(previous.externalTransactionId);
    if (session.status === "open") await stripe.checkout.sessions.expire(session.id);
    if (session.status !== "complete") return undefined;
    const result = await sessionResult(session);
    if (result.status === "failed") return undefined;
    await stripe.paymentIntents.update(session.payment_intent as string, {
      metadata: { paymentId },
    });
    return result;
  }

  /** Stripe's lists are up to date, and its search is not. */
  async function madeFor(paymentId: string, customer: string) {
    for await (const session of stripe.checkout.sessions.list({ customer }))
      if (session.metadata?.paymentId === paymentId) return sessionResult(session);
    for await (const intent of stripe.paymentIntents.list({ customer }))
      if (intent.metadata.paymentId === paymentId) return intentResult(intent);
    return undefined;
  }

  /** An intent that belongs to a link counts as that link. A decline on its page leaves it open. */
  async function intentResult(intent: Stripe.PaymentIntent): Promise<ChargeResult | undefined> {
    const { data } = await stripe.checkout.sessions.list({ payment_intent: intent.id });
    return data[0] ? sessionResult(data[0]) : resultOf(intent);
  }

  async function lookup({ paymentId, externalTransactionId: id }: LookupRequest) {
    if (id?.startsWith("cs_")) return sessionResult(await stripe.checkout.sessions.retrieve(id));
    if (id) {
      const result = await intentResult(await stripe.paymentIntents.retrieve(id));
      return result ?? ({ status: "failed" } as const);
    }
    const { user } = (await kit.client.payments.get({ paymentId })).paymentDetail;
    const customer = await app.customerOf({ paymentId, user: user ?? null });
    return (await madeFor(paymentId, customer.id)) ?? ({ status: "not_found" } as const);
  }

  async function chargeSavedMethod(request: ChargeRequest, customer: string, method: string) {
    const { paymentId, amount, currency, idempotencyKey } = request;
    const order = { amount, currency: currency.toLowerCase(), customer, metadata: { paymentId } };
    try {
      return await stripe.paymentIntents.create(
        { ...order, payment_method: method, confirm: true, off_session: true },
        { idempotencyKey },
      );
    } catch (error) {
      // A decline comes with its intent.
      if (isRefusal(error) && error.payment_intent) return error.payment_intent;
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
        metadata: { paymentId },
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

  async function charge(request: ChargeRequest): Promise<ChargeResult> {
    const throughOldLink = await closeOldLink(request);
    if (throughOldLink) return throughOldLink;
    const { id: customer, paymentMethod } = await app.customerOf(request);
    // Stripe repeats even a 500 under the same key, so look for what the last attempt left.
    const earlier = request.attempt > 1 && (await madeFor(request.paymentId, customer));
    if (earlier) return earlier;

    try {
      const intent = paymentMethod && (await chargeSavedMethod(request, customer, paymentMethod));
      const result = intent && resultOf(intent);
      if (result) return result;
      // It needs 3-D Secure. Cancel it first, so that only the link can be paid.
      if (intent && intent.status !== "canceled") await stripe.paymentIntents.cancel(intent.id);
      return await offerLink(request, customer);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return { status: "failed", failureReason: error.message };
    }
  }

  const gateway = createGateway({
    ...kit,
    charge,
    lookup,
    async refund({ refundId, amount, externalTransactionId, idempotencyKey }) {
      if (!externalTransactionId) return { status: "failed", failureReason: "No charge is known" };
      const order = { payment_intent: externalTransactionId, amount, metadata: { refundId } };
      return stripe.refunds.create(order, { idempotencyKey }).then(refundResultOf, (error) => {
        if (!isRefusal(error)) throw error;
        return { status: "failed", failureReason: error.message } as const;
      });
    },
    async lookupRefund({ refundId, externalRefundId }) {
      if (externalRefundId) return refundResultOf(await stripe.refunds.retrieve(externalRefundId));
      const { paymentId } = (await kit.client.refunds.get({ refundId })).refundDetail.refund;
      const { payment } = (await kit.client.payments.get({ paymentId })).paymentDetail;
      for await (const refund of stripe.refunds.list({
        payment_intent: String(payment.gatewayPaymentId),
      }))
        if (refund.metadata?.refundId === refundId) return refundResultOf(refund);
      return { status: "not_found" };
    },
  });

  // Stripe's events come in any order too, so each is only a reason to read the current state.
  async function onIntent(id: string) {
    const intent = await stripe.paymentIntents.retrieve(id);
    const { paymentId } = intent.metadata;
    const result = paymentId && (await intentResult(intent));
    if (result && result.status !== "redirect")
      await gateway.reportPayment({ paymentId, ...result });
  }

  async function onExpiry(id: string) {
    const session = await stripe.checkout.sessions.retrieve(id);
    const paymentId = session.metadata?.paymentId;
    if (paymentId) await gateway.reportPayment({ paymentId, ...(await sessionResult(session)) });
  }

  async function onRefund(id: string) {
    const refund = await stripe.refunds.retrieve(id);
    const refundId = refund.metadata?.refundId;
    if (refundId) return gateway.reportRefund({ refundId, ...refundResultOf(refund) });

    // Someone has made it in Stripe's dashboard.
    const intent = await stripe.paymentIntents.retrieve(refund.payment_intent as string);
    const { paymentId } = intent.metadata;
    if (!paymentId || refund.status !== "succeeded") return undefined;
    // Stripe may have taken an exchanged amount, and UniBee wants its own currency.
    const { payment } = (await kit.client.payments.get({ paymentId })).paymentDetail;
    return gateway.recordRefund({
      paymentId,
      externalRefundId: refund.id,
      refundAmount: Math.floor((payment.totalAmount * refund.amount) / intent.amount),
      currency: payment.currency,
    });
  }

  /** For Stripe's webhook route. Answer 200 if it resolves, so that Stripe retries otherwise. */
  async function onStripeEvent(rawBody: string | Buffer, signature: string): Promise<void> {
    const { type, data } = stripe.webhooks.constructEvent(rawBody, signature, app.webhookSecret);
    const { id } = data.object as { id: string };
    try {
      if (type.startsWith("payment_intent.")) await onIntent(id);
      if (type === "checkout.session.expired") await onExpiry(id);
      if (type.startsWith("refund.")) await onRefund(id);
    } catch (error) {
      // The kit has raised a problem, and a retry would change nothing.
      if (!(error instanceof GatewayError)) throw error;
    }
  }

  return { gateway, onStripeEvent };
}
