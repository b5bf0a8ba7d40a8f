/** Gives the gateway's handlers for Acme, whose API is at `baseUrl`. */
export function acmeHandlers(baseUrl) {
  async function call(path, { body, idempotencyKey = "", signal }) {
    const response = await fetch(`${baseUrl}${path}`, {
      method: body ? "POST" : "GET",
      headers: { "content-type": "application/json", "idempotency-key": idempotencyKey },
      body: JSON.stringify(body),
      signal,
    });
    // Money may have moved, so this throws. A decline is an ordinary answer at Acme.
    if (!response.ok) throw new Error(`Acme answered ${response.status}`);
    return response.json();
  }

  function paymentResult({ id: externalTransactionId, status, url }) {
    if (status === "succeeded") return { status: "paid", externalTransactionId };
    if (status === "open") return { status: "redirect", externalTransactionId, paymentLink: url };
    if (["declined", "expired", "charged_back"].includes(status))
      return { status: "failed", externalTransactionId, failureReason: status };
    return { status: "pending", externalTransactionId };
  }

  function refundResult({ id: externalRefundId, status }) {
    if (status === "succeeded") return { status: "refunded", externalRefundId };
    if (status === "declined") return { status: "failed", externalRefundId, failureReason: status };
    return { status: "pending", externalRefundId };
  }

  return {
    async charge(request) {
      const { idempotencyKey, signal } = request;
      const body = {
        reference: request.paymentId,
        customer: request.user.externalUserId,
        amount: request.amountDecimal,
        currency: request.currency,
        showPage: request.customerPresent,
        returnUrl: request.returnUrl,
      };
      return paymentResult(await call("/payments", { body, idempotencyKey, signal }));
    },

    async lookup({ paymentId, signal }) {
      const [payment] = await call(`/payments?reference=${paymentId}`, { signal });
      return payment ? paymentResult(payment) : { status: "not_found" };
    },

    async cancelLink({ externalTransactionId, signal }) {
      await call("/cancellations", { body: { payment: externalTransactionId }, signal });
    },

    async refund({ refundId, externalTransactionId, amountDecimal, idempotencyKey, signal }) {
      const body = { reference: refundId, payment: externalTransactionId, amount: amountDecimal };
      return refundResult(await call("/refunds", { body, idempotencyKey, signal }));
    },

    async lookupRefund({ refundId, signal }) {
      const [refund] = await call(`/refunds?reference=${refundId}`, { signal });
      return refund ? refundResult(refund) : { status: "not_found" };
    },
  };
}
