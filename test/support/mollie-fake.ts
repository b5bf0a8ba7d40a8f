// A stand-in for the calls of Mollie's API that the recipe makes, written from Mollie's docs and the
// types of its SDK. It has never been compared with Mollie itself.
import express from "express";

const HOUR = 3_600_000;
/** Small, so that the SDK has to follow the links to further pages. */
const PAGE_SIZE = 2;
const OPEN = ["open", "pending"];

const problem = (status, detail) => [status, { status, title: "Error", detail }];
const digitsOf = (currency) => (currency === "JPY" ? 0 : 2);
const minor = ({ value, currency }) => Math.round(Number(value) * 10 ** digitsOf(currency));

/** Mollie wants text with exactly the currency's decimals. */
function isAmount(amount) {
  const form = digitsOf(amount?.currency) === 0 ? /^\d+$/ : /^\d+\.\d\d$/;
  return typeof amount?.value === "string" && form.test(amount.value);
}

/** With `decidesLater`, even a card's payment is pending at first. */
export function mollieFake({ keysLastMs = HOUR, decidesLater = false } = {}) {
  const payments = [];
  const refunds = [];
  /** What each customer's mandate does when it is charged. */
  const mandates = new Map();
  const answers = new Map();
  const calls = [];
  let now = 0;

  const paymentOf = (id) => payments.find((payment) => payment.id === id);
  const refundsOf = (id) => refunds.filter(({ paymentId }) => paymentId === id);

  /** What is left of a payment after its refunds and chargebacks. */
  function remaining(payment) {
    if (payment.status !== "paid") return 0;
    const refunded = refundsOf(payment.id)
      .filter(({ status }) => status !== "failed")
      .reduce((sum, { amount }) => sum + minor(amount), 0);
    const chargedBack = payment.amountChargedBack ? minor(payment.amountChargedBack) : 0;
    return minor(payment.amount) - refunded - chargedBack;
  }

  function createPayment(body) {
    const { amount, description, customerId, sequenceType, redirectUrl } = body;
    if (!isAmount(amount)) return problem(422, "The amount contains an invalid value");
    if (!description) return problem(422, "The description is missing");
    if (sequenceType && !mandates.has(customerId)) return problem(422, "The customer is invalid");
    const isRecurring = sequenceType === "recurring";
    if (!isRecurring && !redirectUrl) return problem(422, "The redirect URL is missing");
    if (isRecurring && mandates.get(customerId) === "no_method")
      return problem(422, "No suitable mandates found for customer");

    const id = `tr_${payments.length + 1}`;
    const outcomes = { pays: "paid", declines: "failed", slow: "pending" };
    const outcome = decidesLater ? "pending" : outcomes[mandates.get(customerId)];
    const payment = {
      ...body,
      resource: "payment",
      id,
      status: isRecurring ? outcome : "open",
      // Only bank transfers and debits that have not gone out can be cancelled.
      isCancelable: false,
      _links: isRecurring ? {} : { checkout: { href: `https://pay.example.com/${id}` } },
    };
    payments.push(payment);
    return [201, payment];
  }

  function createRefund(body, { id: paymentId }) {
    const payment = paymentOf(paymentId);
    if (!payment) return problem(404, "No payment exists with this token");
    const { amount } = body;
    if (!isAmount(amount) || amount.currency !== payment.amount.currency)
      return problem(422, "The amount contains an invalid value");
    if (minor(amount) > remaining(payment))
      return problem(422, "The amount is higher than what remains of the payment");
    const isDuplicate = (other) => other.amount.value === amount.value && now - other.at < HOUR;
    if (refundsOf(paymentId).some(isDuplicate))
      return problem(409, "A duplicate refund has been detected");

    const refund = {
      metadata: null,
      ...body,
      resource: "refund",
      id: `re_${refunds.length + 1}`,
      paymentId,
      status: "pending",
      at: now,
      _links: {},
    };
    refunds.push(refund);
    return [201, refund];
  }

  /** Mollie repeats its answer under a key, and refuses that key for a different request. */
  const idempotent = (work) => (request, response) => {
    const key = request.get("idempotency-key");
    const content = JSON.stringify([request.path, request.body]);
    const saved = answers.get(key);
    let answer = saved && now - saved.at < keysLastMs ? saved.answer : undefined;
    if (answer && saved.content !== content)
      answer = problem(400, "The idempotency key was used for another request");
    if (!answer) {
      answer = structuredClone(work(request.body, request.params));
      answers.set(key, { answer, content, at: now });
    }
    response.status(answer[0]).json(answer[1]);
  };

  /** Newest first, a page at a time. */
  const list = (name, rowsOf) => (request, response) => {
    const rows = rowsOf(request.params.id).toReversed();
    const start = Math.max(
      0,
      rows.findIndex(({ id }) => id === request.query.from),
    );
    const following = rows[start + PAGE_SIZE];
    const href = `https://127.0.0.1:${fake.publicPort}${request.path}?from=${following?.id}`;
    response.json({
      _embedded: { [name]: rows.slice(start, start + PAGE_SIZE) },
      _links: { next: following ? { href } : null },
    });
  };

  const paymentsOf = (id) => payments.filter(({ customerId }) => customerId === id);
  const app = express()
    .use(express.json(), (request, _response, next) => {
      calls.push(`${request.method} ${request.path}`);
      next();
    })
    .post("/v2/payments", idempotent(createPayment))
    .post("/v2/payments/:id/refunds", idempotent(createRefund))
    .get("/v2/payments/:id/refunds", list("refunds", refundsOf))
    .get("/v2/customers/:id/payments", list("payments", paymentsOf))
    .get("/v2/payments/:id", ({ params }, response) => {
      const payment = paymentOf(params.id);
      const [status, body] = payment ? [200, payment] : problem(404, "No payment exists");
      response.status(status).json(body);
    });

  const fake = {
    app,
    /** The port that its links to further pages name. */
    publicPort: 0,
    payments,
    refunds,
    calls,
    newCustomer(kind) {
      const id = `cst_${mandates.size + 1}`;
      mandates.set(id, kind);
      return id;
    },
    balanceOf(customerId, currency = "EUR") {
      const total = paymentsOf(customerId)
        .filter(({ amount }) => amount.currency === currency)
        .reduce((sum, payment) => sum + remaining(payment), 0);
      return (total / 10 ** digitsOf(currency)).toFixed(digitsOf(currency));
    },
    finish(id, outcome) {
      const payment = paymentOf(id);
      if (!OPEN.includes(payment.status)) return;
      const isUnused = outcome === "failed" && payment.status === "open";
      payment.status = isUnused ? "expired" : outcome;
      payment._links = {};
      if (outcome === "paid" && payment.sequenceType === "first")
        mandates.set(payment.customerId, "pays");
    },
    finishRefund(id, outcome) {
      const refund = refunds.find((one) => one.id === id);
      if (refund.status === "pending") refund.status = outcome;
    },
    chargeBack(id, value) {
      const payment = paymentOf(id);
      payment.amountChargedBack = { ...payment.amount, value: value ?? payment.amount.value };
    },
    refundInDashboard(id, value) {
      const { currency } = paymentOf(id).amount;
      return createRefund({ amount: { value, currency } }, { id })[1];
    },
    advance(ms) {
      now += ms;
    },
  };
  return fake;
}
