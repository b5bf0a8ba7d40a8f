// A stand-in for the calls of Stripe's API that the recipe makes, written from Stripe's docs. It has
// never been compared with Stripe itself.
import express from "express";

const DAY = 86_400_000;

/** What confirming a PaymentIntent does, by the kind of its payment method. */
const METHODS = {
  pays: { status: "succeeded" },
  slow: { status: "processing" },
  needs_action: { status: "requires_action" },
  declines: { code: "card_declined" },
  needs_3ds: { code: "authentication_required" },
};
const OBJECTS = {
  cs: "checkout.session",
  cus: "customer",
  dp: "dispute",
  pi: "payment_intent",
  pm: "payment_method",
  re: "refund",
};

const refusal = (message, type = "invalid_request_error") => [400, { error: { type, message } }];
const sum = (rows) => rows.reduce((total, { amount }) => total + amount, 0);

export function stripeFake() {
  const objects = new Map();
  const answers = new Map();
  /** The next answer to each of these paths is a 500, after the work is done. */
  const breaksAfter = new Set();
  let now = 0;

  function all(prefix, filter = {}) {
    const matches = (one) => Object.entries(filter).every(([name, value]) => one[name] === value);
    return [...objects.values()].filter((one) => one.id.startsWith(`${prefix}_`) && matches(one));
  }

  function add(prefix, fields) {
    const id = `${prefix}_${objects.size + 1}`;
    const amount = Number(fields.amount);
    objects.set(id, { metadata: {}, ...fields, object: OBJECTS[prefix], id, amount });
    return objects.get(id);
  }

  function succeed(intent, amount = intent.amount) {
    Object.assign(intent, { status: "succeeded", amount_received: amount });
    if (intent.setup_future_usage) add("pm", { customer: intent.customer, kind: "pays" });
  }

  function decline(intent, code) {
    intent.status = "requires_payment_method";
    intent.last_payment_error = { type: "card_error", code, message: code };
  }

  /** What is left of an intent after its refunds and disputes. */
  function remaining(intent) {
    if (intent.status !== "succeeded") return 0;
    const about = { payment_intent: intent.id };
    const refunds = all("re", about).filter(({ status }) => status !== "failed");
    const disputes = all("dp", about).filter(({ status }) => !/^(won|warning)/.test(status));
    return intent.amount_received - sum(refunds) - sum(disputes);
  }

  function createIntent(body) {
    if (!/^\d+$/.test(body.amount)) return refusal("Invalid integer");
    const method = METHODS[objects.get(body.payment_method)?.kind];
    if (!method) return refusal("No such PaymentMethod");
    const intent = add("pi", { ...body, status: method.status });
    if (method.status === "succeeded") succeed(intent);
    if (!method.code) return [200, intent];
    decline(intent, method.code);
    return [402, { error: { ...intent.last_payment_error, payment_intent: intent } }];
  }

  function cancelIntent(_body, { id }) {
    const intent = objects.get(id);
    if (!intent.status.startsWith("requires_"))
      return refusal(`A PaymentIntent that is ${intent.status} cannot be canceled`);
    return [200, Object.assign(intent, { status: "canceled", last_payment_error: null })];
  }

  function createSession(body) {
    const session = add("cs", { ...body, status: "open", payment_intent: null });
    session.url = `https://pay.example.com/${session.id}`;
    return [200, session];
  }

  function expireSession(_body, { id }) {
    const session = objects.get(id);
    if (session.status !== "open") return refusal("Only an open session can be expired");
    return [200, Object.assign(session, { status: "expired", url: null })];
  }

  function createRefund(body) {
    const intent = objects.get(body.payment_intent);
    if (intent?.object !== "payment_intent") return refusal("No such payment_intent");
    const amount = Number(body.amount ?? remaining(intent));
    if (amount < 1 || amount > remaining(intent)) return refusal("The amount cannot be refunded");
    return [200, add("re", { ...body, amount, currency: intent.currency, status: "pending" })];
  }

  /** The customer submits a Checkout page. A voucher or a debit leaves its intent unpaid. */
  function complete(session, status = "succeeded") {
    const { unit_amount: amount, currency } = session.line_items[0].price_data;
    const { customer } = session;
    const intent = add("pi", {
      ...session.payment_intent_data,
      customer,
      amount,
      currency,
      status,
    });
    if (status === "succeeded") succeed(intent);
    Object.assign(session, { status: "complete", url: null, payment_intent: intent.id });
    return intent;
  }

  /** Stripe keeps the first answer under a key for a day, even a 500. */
  const idempotent = (work) => (request, response) => {
    const key = request.get("idempotency-key") ?? Symbol();
    const content = JSON.stringify([request.path, request.body]);
    const saved = answers.get(key);
    let answer = saved && now - saved.at < DAY ? saved.answer : undefined;
    if (answer && saved.content !== content)
      answer = refusal("The key was used for another request", "idempotency_error");
    if (!answer) {
      answer = structuredClone(work(request.body, request.params));
      if (breaksAfter.delete(request.path)) answer = [500, { error: { type: "api_error" } }];
      answers.set(key, { answer, content, at: now });
    }
    response.status(answer[0]).json(answer[1]);
  };

  /** Newest first. */
  const list = (prefix) => (request, response) => {
    const { limit, ...filter } = { ...request.query, ...request.params };
    const data = all(prefix, filter).toReversed().slice(0, limit);
    response.json({ object: "list", data, has_more: false });
  };

  const app = express()
    .use(express.urlencoded({ extended: true }))
    .post("/v1/payment_intents", idempotent(createIntent))
    .post("/v1/payment_intents/:id/cancel", idempotent(cancelIntent))
    .post("/v1/checkout/sessions", idempotent(createSession))
    .post("/v1/checkout/sessions/:id/expire", idempotent(expireSession))
    .post("/v1/refunds", idempotent(createRefund))
    .get("/v1/customers/:customer/payment_methods", list("pm"))
    .get("/v1/payment_intents", list("pi"))
    .get("/v1/checkout/sessions", list("cs"))
    .get("/v1/refunds", list("re"))
    .get("/v1/disputes", list("dp"))
    .get("/v1/*path/:id", ({ params }, response) => response.json(objects.get(params.id)));

  return {
    app,
    breaksAfter,
    all,
    add,
    succeed,
    decline,
    complete,
    newCustomer(kind) {
      const { id } = add("cus", {});
      if (kind !== "no_method") add("pm", { customer: id, kind });
      return id;
    },
    balanceOf(customer, currency = "EUR") {
      const intents = all("pi", { customer, currency: currency.toLowerCase() });
      const total = intents.reduce((amount, intent) => amount + remaining(intent), 0);
      return currency === "JPY" ? String(total) : (total / 100).toFixed(2);
    },
    finish(id, outcome) {
      const one = objects.get(id);
      if (one.status === "open" && outcome === "paid") complete(one);
      else if (one.status === "open") expireSession({}, one);
      else if (one.status === "processing" && outcome === "paid") succeed(one);
      else if (one.status === "processing") decline(one, "account_closed");
    },
    finishRefund(id, outcome) {
      const refund = objects.get(id);
      if (refund.status === "pending") refund.status = outcome === "failed" ? outcome : "succeeded";
    },
    chargeBack: (id, status = "needs_response") =>
      add("dp", { payment_intent: id, amount: objects.get(id).amount, status }),
    refundInDashboard: (id, amount) => createRefund({ payment_intent: id, amount })[1],
    advance(ms) {
      now += ms;
    },
  };
}
