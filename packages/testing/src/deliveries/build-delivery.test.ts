import { EVENT_TYPES, verifyWebhook } from "unibee-kit";
import { expect, test, vi } from "vitest";
import { apiKey, delivery, fixture, receiver, vectors } from "#support/basics";
import catalogue from "./models.json" with { type: "json" };
import { deliveryHeaders, toGoJson } from "./wire.ts";

const dataOf = (...args) => JSON.parse(delivery(...args).body);

test("the kit knows the same 43 events as the model catalogue", () => {
  expect(EVENT_TYPES.toSorted()).toEqual(Object.keys(catalogue.events).sort());
  expect(EVENT_TYPES).toHaveLength(43);
});

function expectModel(value, model) {
  expect(Object.keys(value).sort(), model).toEqual(Object.keys(catalogue.models[model]).sort());
  for (const [field, type] of Object.entries(catalogue.models[model])) {
    const inner = type.replace("[]", "");
    if (inner in catalogue.models)
      for (const item of [value[field] ?? []].flat()) expectModel(item, inner);
  }
}

test.each(Object.entries(catalogue.events))(
  "%s is a whole %s that the receiver accepts",
  async (type, model) => {
    const { webhooks } = receiver();
    const listener = vi.fn();
    webhooks.on(type, listener);
    await webhooks.receive(delivery(type));
    const {
      eventId: _id,
      eventType: _type,
      msgId: _message,
      datetime: _time,
      ...payload
    } = listener.mock.calls[0][0].data;
    expectModel(payload, model);
  },
);

test.each(Object.entries(vectors.deliveries))(
  "the simulator writes and signs %s byte for byte",
  (file, signature) => {
    const body = fixture(`deliveries/${file}`).toString();
    expect(toGoJson(JSON.parse(body))).toBe(body);
    expect(deliveryHeaders({}, body, { apiKey, signed: true })["x-signature"]).toBe(signature);
  },
);

test("statuses agree with the event's name", () => {
  expect(
    ["created", "success", "failure", "cancelled"].map(
      (end) => dataOf(`payment.${end}`).payment.status,
    ),
  ).toEqual([10, 20, 30, 40]);
  expect(dataOf("refund.created")).toMatchObject({
    refund: { status: 10 },
    payment: { status: 20 },
  });
  expect(dataOf("invoice.reversed").status).toBe(6);
  expect(
    ["created", "activated", "cancelled", "auto_renew.failure"].map(
      (end) => dataOf(`subscription.${end}`).subscription.status,
    ),
  ).toEqual([1, 2, 4, 2]);
});

test("overrides merge deeply, are signed, and leave the next delivery alone", () => {
  const { headers, body } = delivery("payment.created", {
    eventId: "ev1",
    payment: { totalAmount: 7 },
    user: null,
  });
  expect(JSON.parse(body)).toMatchObject({
    payment: { totalAmount: 7, currency: "EUR" },
    user: null,
  });
  expect(headers.eventid).toBe("ev1");
  expect(verifyWebhook({ apiKey, body, signature: headers["x-signature"] })).toBe(true);
  expect(dataOf("payment.created").payment.totalAmount).toBe(4900);
});

test("an unknown event is refused with a suggestion", () => {
  expect(() => delivery("invoice.payed")).toThrow('Did you mean "invoice.paid"?');
});

test("an override changes every place that says the same", () => {
  const overrides = {
    totalAmount: 900,
    currency: "USD",
    userAccount: { id: 7 },
    payment: { paymentId: "pay1" },
  };
  expect(JSON.parse(delivery("invoice.paid", overrides).body)).toMatchObject({
    userId: 7,
    paymentId: "pay1",
    lines: [{ amount: 900, currency: "USD" }],
    payment: { totalAmount: 900, paymentAmount: 900, currency: "USD", userId: 7 },
    subscription: { amount: 900, userId: 7 },
    userSnapshot: { id: 7 },
  });
});
