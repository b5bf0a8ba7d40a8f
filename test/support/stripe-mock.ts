// A stand-in for the few calls of Stripe's API that the recipe makes, written from Stripe's docs.
import express from "express";
import { listen } from "./basics.ts";

/** What confirming a PaymentIntent does, by payment method. */
const METHODS = {
  pm_card: { status: "succeeded" },
  pm_debit: { status: "processing" },
  pm_action: { status: "requires_action" },
  pm_declined: { code: "card_declined" },
  pm_3ds: { code: "authentication_required" },
};

export async function stripeMock() {
  const [objects, answers, faults] = [new Map(), new Map(), { failAfterCreate: false }];
  const all = (prefix) => [...objects.values()].filter(({ id }) => id.startsWith(prefix));
  function add(prefix, fields) {
    const id = `${prefix}_${objects.size + 1}`;
    return objects.set(id, { ...fields, id, amount: Number(fields.amount) }).get(id);
  }
  const succeed = (intent, amount = intent.amount) =>
    Object.assign(intent, { status: "succeeded", amount_received: amount });
  const fail = (intent, code, type) =>
    Object.assign(intent, {
      status: "requires_payment_method",
      last_payment_error: { type: "card_error", code, message: code, payment_method: { type } },
    });

  function createIntent(body) {
    if (!METHODS[body.payment_method])
      return [400, { error: { type: "invalid_request_error", message: "No such PaymentMethod" } }];
    const { status, code } = METHODS[body.payment_method];
    const intent = add("pi", { ...body, status });
    if (status === "succeeded") succeed(intent);
    if (faults.failAfterCreate) return [500, { error: { type: "api_error" } }];
    if (!code) return [200, intent];
    fail(intent, code, "card");
    return [402, { error: { ...intent.last_payment_error, payment_intent: intent } }];
  }

  /** Stripe saves the first answer under a key, whatever its status. */
  const idempotent = (work) => (request, response) => {
    const key = request.get("idempotency-key");
    if (!answers.has(key)) answers.set(key, structuredClone(work(request.body, request.params)));
    response.status(answers.get(key)[0]).json(answers.get(key)[1]);
  };
  const change = (fields) =>
    idempotent((body, { id }) => [200, Object.assign(objects.get(id), body, fields)]);
  const session = (body) => add("cs", { ...body, status: "open", url: "https://pay.example.com" });

  const list =
    (prefix) =>
    ({ query }, response) => {
      const data = all(prefix).filter((one) =>
        Object.entries(query).every(([name, value]) => one[name] === value),
      );
      response.json({ object: "list", data, has_more: false });
    };

  const app = express()
    .use(express.urlencoded({ extended: true }))
    .post("/v1/payment_intents", idempotent(createIntent))
    .post("/v1/payment_intents/:id", change({}))
    .post("/v1/payment_intents/:id/cancel", change({ status: "canceled" }))
    .post(
      "/v1/checkout/sessions",
      idempotent((body) => [200, session(body)]),
    )
    .post("/v1/checkout/sessions/:id/expire", change({ status: "expired" }))
    .post(
      "/v1/refunds",
      idempotent((body) => [200, add("re", { ...body, status: "succeeded" })]),
    )
    .get("/v1/payment_intents", list("pi"))
    .get("/v1/checkout/sessions", list("cs"))
    .get("/v1/refunds", list("re"))
    .get("/v1/*path/:id", ({ params }, response) => response.json(objects.get(params.id)));

  return {
    port: new URL(await listen(app)).port,
    faults,
    all,
    add,
    succeed,
    fail,
    /** The customer pays on a Checkout page. */
    complete(checkout) {
      const { unit_amount: amount, currency } = checkout.line_items[0].price_data;
      const intent = succeed(add("pi", { ...checkout.payment_intent_data, amount, currency }));
      Object.assign(checkout, { status: "complete", payment_intent: intent.id });
      return intent;
    },
  };
}
