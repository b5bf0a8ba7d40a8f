import { randomUUID } from "node:crypto";
import { once } from "node:events";
import express from "express";

const STATUS_OF = { pays: "succeeded", slow: "processing" };

export async function startFakeAcme() {
  const customers = new Map();
  const payments = [];
  const refunds = [];
  const paymentOf = (id) => payments.find((payment) => payment.id === id);

  function remaining({ id, status, amount }) {
    if (status !== "succeeded") return 0;
    const made = refunds.filter((one) => one.payment === id && one.status === "succeeded");
    return made.reduce((left, refund) => left - Number(refund.amount), Number(amount));
  }

  function finish(id, outcome) {
    const payment = paymentOf(id);
    if (payment.status !== "open" && payment.status !== "processing") return;
    if (outcome === "paid" && payment.showPage) customers.set(payment.customer, "pays");
    const failure = payment.showPage ? "expired" : "declined";
    payment.status = outcome === "paid" ? "succeeded" : failure;
  }

  const create = (rows, decide) => (request, response) => {
    const key = request.get("idempotency-key") || randomUUID();
    if (!rows.some((row) => row.key === key))
      rows.push({ ...request.body, ...decide(request.body), id: randomUUID(), key });
    response.json(rows.find((row) => row.key === key));
  };
  const list = (rows) => (request, response) =>
    response.json(rows.filter(({ reference }) => reference === request.query.reference));

  function decidePayment({ showPage, customer }) {
    if (showPage) return { status: "open", url: "https://pay.example.com/acme" };
    return { status: STATUS_OF[customers.get(customer)] ?? "declined" };
  }
  function decideRefund({ payment, amount }) {
    return { status: Number(amount) <= remaining(paymentOf(payment)) ? "succeeded" : "declined" };
  }

  const server = express()
    .use(express.json())
    .post("/payments", create(payments, decidePayment))
    .post("/refunds", create(refunds, decideRefund))
    .get("/payments", list(payments))
    .get("/refunds", list(refunds))
    .post("/cancellations", ({ body }, response) => {
      if (paymentOf(body.payment).status === "open") finish(body.payment, "failed");
      response.json({});
    })
    .listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close(),
    finish,
    newCustomer(kind) {
      const id = randomUUID();
      customers.set(id, kind);
      return id;
    },
    balanceOf(user) {
      const own = payments.filter(({ customer }) => customer === user);
      return own.reduce((total, payment) => total + remaining(payment), 0).toFixed(2);
    },
    chargeBack(id) {
      paymentOf(id).status = "charged_back";
    },
  };
}
