// Plays the whole loop over real HTTP against the simulator, and checks each step.
import { isDeepStrictEqual } from "node:util";
import { InvoiceStatus, RefundStatus } from "unibee-kit";
import { buildDelivery } from "unibee-kit/testing";
import {
  billing,
  calls,
  close,
  customer,
  DAY,
  HOUR,
  method,
  provider,
  say,
  unibee,
  url,
} from "./app.ts";

const { client, subscriptions, meter, reconciler } = billing;

/** Plays a step, which gives what happened beside what should have. */
async function step(title: string, play: () => Promise<[unknown, unknown]>) {
  console.log(`\n${title}`);
  Object.assign(calls, { charge: 0, refund: 0, receipt: 0 });
  const [actual, expected] = await play().catch((error) => [String(error), "no error"]);
  const ok = isDeepStrictEqual(actual, expected);
  say(
    ok ? "ok" : "WRONG",
    JSON.stringify(actual) + (ok ? "" : `, expected ${JSON.stringify(expected)}`),
  );
  if (!ok) process.exitCode = 1;
}

const isPaid = (invoiceId: string) => unibee.getInvoice(invoiceId).status === InvoiceStatus.Paid;
let paymentId = "";

/** The earlier customers leave, so that only the next one renews. */
async function endAllSubscriptions() {
  for await (const { subscription } of client.subscriptions.list({ status: [2, 7] }))
    await client.subscriptions.cancel({ subscriptionId: subscription?.subscriptionId ?? "" });
  await unibee.settle();
}

await step("1. A user checks out and has access, and upgrades at the quoted price", async () => {
  const order = { planId: 912, discountCode: "ALWAYS20", email: "user-0@example.com" };
  await subscriptions.checkout("user-0", order);
  await unibee.settle();
  const { active } = await subscriptions.access("user-0");
  say("access", active ? "active" : "none");

  const { amountDue, nextAmount, token } = await subscriptions.quote("user-0", { planId: 913 });
  say("quote", `${amountDue / 100} EUR now, then ${nextAmount / 100}: the discount is kept`);
  await subscriptions.changePlan("user-0", { planId: 913, quote: token });
  await unibee.settle();
  const { invoices } = await subscriptions.billing("user-0");
  return [
    { active, nextAmount, invoices: invoices.map(({ status, amount }) => `${status} ${amount}`) },
    { active: true, nextAmount: 3920, invoices: [`paid ${amountDue}`, "paid 1520"] },
  ];
});

await step("2. A renewal is charged and its invoice paid", async () => {
  const renewal = await unibee.renewal({ amount: 4900 });
  paymentId = renewal.paymentId;
  return [
    { charges: calls.charge, paid: isPaid(renewal.invoiceId), receipts: calls.receipt },
    { charges: 1, paid: true, receipts: 1 },
  ];
});

await step("3. A duplicate is ignored", async () => {
  const eventId = unibee.deliveries.find(({ type }) => type === "invoice.paid")?.eventId;
  await unibee.emit("invoice.paid", { eventId });
  await unibee.emit("payment.created", { payment: { paymentId } });
  const acknowledged = unibee.deliveries.every((delivery) => delivery.acknowledged);
  return [
    { charges: calls.charge, receipts: calls.receipt, acknowledged },
    { charges: 0, receipts: 0, acknowledged: true },
  ];
});

await step("4. A forgery is refused", async () => {
  const { headers, body } = buildDelivery("invoice.paid", {}, { apiKey: "ub_test_guessed" });
  const response = await fetch(url, {
    method: "POST",
    headers: { "x-signature": headers["x-signature"] ?? "" },
    body,
  });
  say("forger -> app", `invoice.paid: ${response.status} ${await response.text()}`);
  return [
    { status: response.status, receipts: calls.receipt },
    { status: 401, receipts: 0 },
  ];
});

await step(
  "5. The customer opens the invoice link in mid-charge, and is charged once",
  async () => {
    customer.duringCharge = async (invoiceId) => {
      customer.duringCharge = async () => {};
      say("customer", "opens the link, and UniBee replaces the payment");
      await unibee.openInvoiceLink(invoiceId, { wait: false });
    };
    const { invoiceId } = await unibee.renewal();
    return [
      { charges: calls.charge, paid: isPaid(invoiceId) },
      { charges: 1, paid: true },
    ];
  },
);

await step("6. An event vanishes, and the reconciler collects its payment", async () => {
  unibee.faults.dropEvent({ type: "payment.created" });
  const { invoiceId } = await unibee.renewal();
  say("UniBee", "loses payment.created, and logs nothing");
  const { collected } = await reconciler.run();
  await unibee.settle();
  return [
    { collected, charges: calls.charge, paid: isPaid(invoiceId) },
    { collected: 1, charges: 1, paid: true },
  ];
});

await step("7. The report fails once, and the customer is still charged once", async () => {
  unibee.faults.serverError({ path: "mark_paid" });
  const { invoiceId } = await unibee.renewal({ amount: 9900 });
  const paidAtFirst = isPaid(invoiceId);
  say("clock", "a minute passes");
  await unibee.advance(60_000);
  return [
    { charges: calls.charge, paidAtFirst, paid: isPaid(invoiceId) },
    { charges: 1, paidAtFirst: false, paid: true },
  ];
});

await step("8. A refund completes, and its credit note is not taken for a payment", async () => {
  const { refundId } = await unibee.refund({ paymentId, amount: 2000 });
  const refunded = unibee.getRefund(refundId).status === RefundStatus.Refunded;
  return [
    { payouts: calls.refund, refunded, receipts: calls.receipt },
    { payouts: 1, refunded: true, receipts: 0 },
  ];
});

await step("9. Access is granted, kept through the grace period, and then withdrawn", async () => {
  await endAllSubscriptions();
  const states: string[] = [];
  async function look() {
    const [subscription] = (await subscriptions.access("user-1")).subscriptions;
    const state = subscription?.state ?? "none";
    if (state !== states.at(-1)) say("access", state);
    if (state !== states.at(-1)) states.push(state);
  }
  await look();
  await subscriptions.checkout("user-1", {
    planId: 913,
    email: "user-1@example.com",
  });
  await unibee.settle();
  await look();
  method.card = "0002";
  say("clock", "a month passes, and the card is declined from now on");
  for (let day = 0; day < 45; day++) await unibee.advance(DAY).then(look);
  return [states, ["none", "active", "past_due", "none"]];
});

await step("10. A burst of uses stops at the plan's limit, and UniBee gets each once", async () => {
  method.card = "4242";
  await subscriptions.checkout("user-2", { planId: 912, email: "user-2@example.com" });
  await unibee.settle();
  const burst = Array.from({ length: 20 }, () => meter.record("user-2", { metric: "exports" }));
  const allowed = (await Promise.all(burst)).filter((answer) => answer.allowed).length;
  say("meter", `allows ${allowed} of 20 exports that arrive at once`);
  await meter.flush();
  const { exports } = await subscriptions.usage("user-2");
  return [
    { allowed, atUniBee: exports },
    { allowed: 3, atUniBee: { used: 3, limit: 3 } },
  ];
});

await step("11. A renewal's bank debit takes four days, and is taken once", async () => {
  await endAllSubscriptions();
  method.isDebit = true;
  const booked = provider.ledger.length;
  const { subscriptionId } = await unibee.renewal({ externalUserId: "user-3" });
  const periodEnd = () => unibee.getSubscription(subscriptionId).currentPeriodEnd ?? 0;
  const endBefore = periodEnd();

  say("clock", "four days pass, in which UniBee fails the invoice and bills the period anew");
  let keptAccess = true;
  for (let hours = 0; hours < 96; hours += 12) {
    await unibee.advance(12 * HOUR);
    keptAccess &&= (await subscriptions.access("user-3")).active;
  }

  const debits = provider.ledger.slice(booked);
  for (const debit of debits) {
    provider.clear(debit);
    say("provider -> app", `${debit.id} has arrived`);
    await billing.gateway().refresh({ externalTransactionId: debit.id });
  }
  await unibee.settle();
  // A whole day more shows that nothing is left open for UniBee to ask for again.
  await unibee.advance(DAY);

  const [subscription] = (await subscriptions.access("user-3")).subscriptions;
  return [
    {
      debits: calls.charge,
      renewed: periodEnd() > endBefore,
      state: subscription?.state,
      keptAccess,
      problems: (await billing.gateway().problems()).total,
    },
    { debits: 1, renewed: true, state: "active", keptAccess: true, problems: 0 },
  ];
});

console.log(
  process.exitCode ? "\nA step went wrong." : "\nAll steps went right. UniBee was simulated.",
);
await close();
