// Stripe as an External Gateway. It is tested against a fake written from Stripe's docs, and has
// never met Stripe itself.
import Stripe from "stripe";
import type {
  ChargeRequest,
  ChargeResult,
  ExternalGateway,
  GatewayHandlers,
  RefundResult,
} from "unibee-kit";

interface StripeOptions {
  stripe: Stripe;
  /** Where a customer goes after paying, if UniBee names no page. */
  defaultReturnUrl: string;
  /** Gives the id of this user's Stripe customer, which you create once and keep. */
  customerOf(externalUserId: string | undefined): Promise<string>;
}

/**
 * Stripe counts ISK and UGX in hundredths and MGA in whole units, where ISO 4217 does the opposite.
 * `amount` would be off a hundredfold, so these are refused.
 */
const OTHER_UNIT = ["ISK", "MGA", "UGX"];

/** The bank holds the money in these. An inquiry takes none, and a dispute that is won returns it. */
const MONEY_WITHDRAWN = ["needs_response", "under_review", "lost"];

function intentResult(intent: Stripe.PaymentIntent): ChargeResult {
  const { id: externalTransactionId, status } = intent;
  if (status === "succeeded") {
    const currency = intent.currency.toUpperCase();
    return { status: "paid", externalTransactionId, amount: intent.amount_received, currency };
  }
  if (status === "requires_payment_method" || status === "canceled") {
    const failureReason = intent.last_payment_error?.message ?? status;
    return { status: "failed", externalTransactionId, failureReason };
  }
  // This includes `requires_action`: a voucher or a bank transfer can be paid days later.
  return { status: "pending", externalTransactionId };
}

function linkResult({ id, url, metadata }: Stripe.Checkout.Session): ChargeResult {
  // A customer who was not there to get the link is sent it by email.
  const sendInvoice = metadata?.customerPresent === "false";
  return { status: "redirect", externalTransactionId: id, paymentLink: String(url), sendInvoice };
}

/** A saved card wants 3-D Secure, so this intent takes no money and a link must follow it. */
function needsCustomer({ status, last_payment_error: error }: Stripe.PaymentIntent): boolean {
  const wasRefused = status === "requires_payment_method";
  return (
    status === "requires_action" ||
    status === "canceled" ||
    (wasRefused && error?.code === "authentication_required")
  );
}

function refundResult({ id: externalRefundId, status }: Stripe.Refund): RefundResult {
  if (status === "succeeded") return { status: "refunded", externalRefundId };
  if (status === "failed" || status === "canceled")
    return { status: "failed", externalRefundId, failureReason: status };
  return { status: "pending", externalRefundId };
}

/** With these, Stripe has refused and done nothing. After any other error, money may have moved. */
function failIfRefused(error: unknown) {
  const isRefusal =
    error instanceof Stripe.errors.StripeCardError ||
    error instanceof Stripe.errors.StripeInvalidRequestError;
  if (!isRefusal) throw error;
  return { status: "failed", failureReason: error.message } as const;
}

export function stripeHandlers(options: StripeOptions): GatewayHandlers {
  const { stripe, defaultReturnUrl, customerOf } = options;

  /** Stripe still says `succeeded` after a dispute, or after a bank has returned a debit. */
  async function lookUpIntent(id: string): Promise<ChargeResult> {
    const result = intentResult(await stripe.paymentIntents.retrieve(id));
    if (result.status !== "paid") return result;
    const disputes = await stripe.disputes.list({ payment_intent: id });
    if (!disputes.data.some(({ status }) => MONEY_WITHDRAWN.includes(status))) return result;
    return { status: "failed", externalTransactionId: id, failureReason: "disputed" };
  }

  /** A link goes by its session's id until it is paid, and then by its intent's. */
  async function sessionResult(session: Stripe.Checkout.Session): Promise<ChargeResult> {
    const { id: externalTransactionId, status } = session;
    if (status === "open") return linkResult(session);
    if (status === "expired")
      return { status: "failed", externalTransactionId, failureReason: status };
    const result = await lookUpIntent(String(session.payment_intent));
    return result.status === "pending" ? { ...result, externalTransactionId } : result;
  }

  /** Gives nothing if there is no saved method, or if the customer has to come and confirm. */
  async function chargeSavedMethod(request: ChargeRequest, customer: string) {
    const { paymentId, amount, currency, idempotencyKey } = request;
    // The newest comes first, which is the one that last paid a link.
    const [method] = (await stripe.customers.listPaymentMethods(customer, { limit: 1 })).data;
    if (!method) return undefined;
    const order = {
      amount,
      currency: currency.toLowerCase(),
      customer,
      payment_method: method.id,
      confirm: true,
      off_session: true,
      metadata: { paymentId },
    };
    let intent: Stripe.PaymentIntent;
    try {
      intent = await stripe.paymentIntents.create(order, { idempotencyKey });
    } catch (error) {
      // The SDK throws a decline, with its intent.
      if (!(error instanceof Stripe.errors.StripeCardError && error.payment_intent))
        return failIfRefused(error);
      intent = error.payment_intent;
    }
    if (!needsCustomer(intent)) return intentResult(intent);
    // Only the link may be payable. Stripe refuses a second cancellation, but replays one by its key.
    await stripe.paymentIntents.cancel(
      intent.id,
      {},
      { idempotencyKey: `${idempotencyKey}-cancel` },
    );
    return undefined;
  }

  async function offerLink(request: ChargeRequest, customer: string): Promise<ChargeResult> {
    const { paymentId, invoiceId, amount, currency, idempotencyKey } = request;
    const price = {
      currency: currency.toLowerCase(),
      unit_amount: amount,
      product_data: { name: `Invoice ${invoiceId}` },
    };
    const session = await stripe.checkout.sessions.create(
      {
        mode: "payment",
        customer,
        line_items: [{ quantity: 1, price_data: price }],
        success_url: request.returnUrl ?? defaultReturnUrl,
        metadata: { paymentId, customerPresent: String(request.customerPresent) },
        payment_intent_data: { metadata: { paymentId }, setup_future_usage: "off_session" },
      },
      { idempotencyKey: `${idempotencyKey}-link` },
    );
    return linkResult(session);
  }

  return {
    async charge(request) {
      if (OTHER_UNIT.includes(request.currency))
        return { status: "failed", failureReason: `${request.currency} is not supported` };
      const customer = await customerOf(request.user?.externalUserId);
      const result = !request.customerPresent && (await chargeSavedMethod(request, customer));
      return result || offerLink(request, customer).catch(failIfRefused);
    },

    async lookup({ paymentId, externalTransactionId: id, user }) {
      if (id?.startsWith("cs_")) return sessionResult(await stripe.checkout.sessions.retrieve(id));
      if (id) return lookUpIntent(id);
      // Stripe's lists are up to date, and its search is not.
      const customer = await customerOf(user?.externalUserId);
      for await (const session of stripe.checkout.sessions.list({ customer }))
        if (session.metadata?.paymentId === paymentId) return sessionResult(session);
      for await (const intent of stripe.paymentIntents.list({ customer }))
        if (intent.metadata.paymentId === paymentId && !needsCustomer(intent))
          return lookUpIntent(intent.id);
      return { status: "not_found" };
    },

    async cancelLink({ externalTransactionId }) {
      const session = await stripe.checkout.sessions.retrieve(externalTransactionId);
      if (session.status === "open") await stripe.checkout.sessions.expire(session.id);
    },

    async refund({ refundId, amount, externalTransactionId, idempotencyKey }) {
      if (!externalTransactionId) return { status: "failed", failureReason: "No charge is known" };
      const order = { payment_intent: externalTransactionId, amount, metadata: { refundId } };
      return stripe.refunds.create(order, { idempotencyKey }).then(refundResult, failIfRefused);
    },

    async lookupRefund({ refundId, externalRefundId, charge }) {
      if (externalRefundId) return refundResult(await stripe.refunds.retrieve(externalRefundId));
      if (!charge.externalTransactionId) throw new Error("No charge is known");
      const refunds = stripe.refunds.list({ payment_intent: charge.externalTransactionId });
      for await (const refund of refunds)
        if (refund.metadata?.refundId === refundId) return refundResult(refund);
      return { status: "not_found" };
    },
  };
}

/**
 * Give it the event that `stripe.webhooks.constructEvent` has verified. Answer 200 once it resolves.
 * If it rejects, answer 500, and Stripe sends the event again. Events come in any order, so each is
 * only a reason to look at the present state.
 */
export async function onStripeEvent(gateway: ExternalGateway, stripe: Stripe, event: Stripe.Event) {
  const subject = event.data.object;
  if (!("object" in subject)) return;

  /** Looks the payment of a dispute or refund up, and gives its id if it is one of UniBee's. */
  async function refreshPaymentOf({ payment_intent: id }: Stripe.Dispute | Stripe.Refund) {
    if (typeof id !== "string") return undefined;
    // These can come months later, and the kit knows Stripe's id for far longer than a paymentId.
    const known = await gateway.refresh({ externalTransactionId: id });
    if (known.paymentId) return known.paymentId;
    // The intent behind a link is new to the kit until it has seen the link paid.
    const { paymentId } = (await stripe.paymentIntents.retrieve(id)).metadata;
    if (paymentId) await gateway.refresh({ paymentId });
    return paymentId;
  }

  // What the kit did not make has no paymentId, and `refresh` ignores an empty one.
  if (subject.object === "payment_intent" || subject.object === "checkout.session")
    await gateway.refresh({ paymentId: subject.metadata?.paymentId ?? "" });
  if (subject.object === "dispute") await refreshPaymentOf(subject);
  if (subject.object !== "refund") return;

  const { outcome } = await gateway.refresh({ externalRefundId: subject.id });
  const isFromDashboard = outcome === "unknown" && !subject.metadata?.refundId;
  if (!isFromDashboard) return;
  const refund = await stripe.refunds.retrieve(subject.id);
  const paymentId = await refreshPaymentOf(refund);
  if (!paymentId || refund.status !== "succeeded") return;
  await gateway.recordRefund({
    paymentId,
    externalRefundId: refund.id,
    amount: refund.amount,
    currency: refund.currency.toUpperCase(),
  });
}
