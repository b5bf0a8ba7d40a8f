// One charge for each period, on two servers that share Redis and take deliveries in turn.
import { randomUUID } from "node:crypto";
import { createClient, createGateway, createReconciler } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { webhookMiddleware } from "unibee-kit/express";
import { redisStore } from "unibee-kit/redis";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { gate, listen, MINUTE, receiver, simulator } from "./support/basics.ts";
import { paid } from "./support/loop.ts";
import { startRedis } from "./support/redis-server.ts";
import { redisServerPath } from "./support/tools.ts";

const link = ({ paymentId }) => ({
  status: "redirect",
  externalTransactionId: `order-${paymentId}`,
  paymentLink: `https://pay.example.com/${paymentId}`,
});

describe.skipIf(!redisServerPath)("two servers", () => {
  let redis = null;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  describe.each([
    { payments: "replaced", handling: "inline" },
    { payments: "replaced", handling: "queued" },
    { payments: "reused", handling: "inline" },
    { payments: "reused", handling: "queued" },
  ])("with payments $payments, $handling", ({ payments, handling }) => {
    const replaced = payments === "replaced";

    async function fleet(first = paid) {
      const unibee = await simulator({ reusePayments: !replaced });
      const charge = vi.fn(paid).mockImplementationOnce(first);
      const [name, problems, ended] = [randomUUID(), [], []];
      const servers = [0, 1].map(() => {
        const pace = { backoffMs: 20, maxBackoffMs: 50, reportsPerSecond: 1000 };
        const queue =
          handling === "queued"
            ? bullmqQueue({ connection: redis.connection, name, ...pace })
            : undefined;
        const store = redisStore({ client: redis.connect(), prefix: name });
        const { webhooks } = receiver({ apiKey: unibee.apiKey, store, queue });
        onTestFinished(webhooks.close);
        webhooks.onOutcome(
          ({ type, result }) =>
            type === "payment.created" && result !== "queued" && ended.push(result),
        );
        const client = createClient({ ...unibee.clientOptions, maxRetries: 0 });
        const onProblem = (problem) => problems.push(problem);
        const gateway = createGateway({
          gatewayId: 71,
          client,
          webhooks,
          queue,
          charge,
          onProblem,
        });
        return { webhooks, client, gateway };
      });
      let turn = 0;
      const url = await listen((...call) =>
        webhookMiddleware(servers[turn++ % 2].webhooks)(...call),
      );
      const reconciler = createReconciler({
        client: servers[1].client,
        webhooks: servers[1].webhooks,
        url,
        olderThanMs: 0,
      });
      await reconciler.run();

      /** The customer opens the link. A reused payment is announced again, which is the worst case. */
      async function reopen({ invoiceId }) {
        const before = ended.length;
        const next = await unibee.openInvoiceLink(invoiceId, { wait: false });
        if (!replaced)
          void unibee.emit("payment.created", { payment: { paymentId: next.paymentId } });
        await expect.poll(() => ended.length).toBeGreaterThan(before);
        return next;
      }
      async function renewal(scenario) {
        const bill = await unibee.renewal({ ...scenario, wait: false });
        await expect.poll(() => charge.mock.calls.length).toBeGreaterThan(0);
        return bill;
      }
      const settled = () => expect.poll(() => ended.length).toBeGreaterThan(0);
      async function expectPaid({ invoiceId }) {
        await unibee.advance(30 * MINUTE);
        await expect.poll(() => unibee.getInvoice(invoiceId).status).toBe(3);
        await reconciler.run();
      }
      const keys = () => charge.mock.calls.map(([{ idempotencyKey }]) => idempotencyKey);
      const { gateway } = servers[0];
      return {
        unibee,
        gateway,
        reconciler,
        charge,
        problems,
        ended,
        renewal,
        reopen,
        settled,
        expectPaid,
        keys,
      };
    }
    const keyOf = ({ paymentId }) => `unibee-payment-${paymentId}`;

    test("a new payment waits for the one that is being charged", async () => {
      const { opened, open } = gate();
      const app = await fleet((request) => opened.then(() => paid(request)));
      const bill = await app.renewal();
      await app.reopen(bill);
      expect(app.ended).toContain("in_progress");
      open();
      await app.expectPaid(bill);
      expect([app.keys(), app.problems]).toEqual([[keyOf(bill)], []]);
    });

    test("after a paid one that UniBee has not heard of, only the saved result is sent", async () => {
      const app = await fleet();
      app.unibee.faults.serverError({ path: "mark_paid", times: Infinity });
      const bill = await app.renewal();
      await app.settled();
      await app.reopen(bill);
      app.unibee.faults.clear();
      await app.expectPaid(bill);
      expect([app.keys(), app.problems]).toEqual([[keyOf(bill)], []]);
      expect(app.unibee.getPayment(bill.paymentId).gatewayPaymentId).toBe(`txn-${bill.paymentId}`);
    });

    test("one that threw is settled under its own key", async () => {
      const app = await fleet(() => Promise.reject(new Error("timed out")));
      app.charge.mockRejectedValue(new Error("timed out"));
      const bill = await app.renewal();
      await app.settled();
      await app.reopen(bill);
      app.charge.mockImplementation(paid);
      await app.expectPaid(bill);
      expect([new Set(app.keys()), app.problems]).toEqual([new Set([keyOf(bill)]), []]);
    });

    test("one that is pending at the provider holds the period until it is reported failed", async () => {
      const app = await fleet(() => ({ status: "pending", externalTransactionId: "debit-1" }));
      const bill = await app.renewal();
      await app.settled();
      await app.reopen(bill);
      await app.unibee.advance(13 * 60 * MINUTE);
      await app.reconciler.run();
      expect(app.keys()).toEqual([keyOf(bill)]);

      await app.gateway.reportPayment({ paymentId: bill.paymentId, status: "failed" });
      const { latestInvoiceId } = app.unibee.getSubscription(bill.subscriptionId);
      expect(latestInvoiceId).not.toBe(bill.invoiceId);
      await app.expectPaid({ invoiceId: latestInvoiceId });
      expect([new Set(app.keys()).size, app.keys().length, app.problems]).toEqual([2, 2, []]);
    });

    test("after a link, the next charge gets it, and paying both raises invoice_overpaid", async () => {
      const app = await fleet(link);
      app.charge.mockImplementation(link);
      const bill = await app.renewal();
      await app.settled();
      const next = await app.reopen(bill);
      const { status, externalTransactionId, paymentLink } = link(bill);
      const previous = { paymentId: bill.paymentId, status, externalTransactionId, paymentLink };
      expect(app.charge.mock.calls.map(([request]) => request.previous)).toEqual(
        replaced ? [undefined, previous] : [undefined],
      );

      await app.gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) });
      await app.expectPaid(bill);
      expect(app.problems).toEqual([]);
      const second = { paymentId: next.paymentId, status: "paid", externalTransactionId: "txn-2" };
      await app.gateway.reportPayment(second).catch(() => {});
      await expect
        .poll(() => app.problems)
        .toMatchObject([
          { code: replaced ? "invoice_overpaid" : "report_conflict", invoiceId: bill.invoiceId },
        ]);
    });

    test("after a failed one, the next is charged", async () => {
      const app = await fleet(() => ({ status: "failed", externalTransactionId: "declined-1" }));
      const bill = await app.renewal();
      await expect.poll(() => app.unibee.getPayment(bill.paymentId).status).toBe(30);
      const next = await app.reopen(bill);
      await app.expectPaid(bill);
      expect(app.keys()).toEqual([keyOf(bill), keyOf(next)]);
      expect(app.charge.mock.calls[1][0].previous).toEqual({
        paymentId: bill.paymentId,
        status: "failed",
        externalTransactionId: "declined-1",
      });
    });

    test("each part of a split invoice is charged once", async () => {
      const { opened, open } = gate();
      const app = await fleet((request) => opened.then(() => paid(request)));
      const bill = await app.renewal({ split: [2450, 2450] });
      await app.settled();
      await app.reopen(bill);
      open();
      await app.expectPaid(bill);
      const parts = app.charge.mock.calls.map(([{ payment }]) => payment.splitSequence);
      expect([parts.sort(), app.problems]).toEqual([[1, 2], []]);
    });
  });
});
