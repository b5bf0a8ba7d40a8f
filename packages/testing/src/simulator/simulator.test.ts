import { createClient } from "unibee-kit";
import { describe, expect, test } from "vitest";
import { fakeTime, listen, MINUTE, simulator } from "#support/basics";

async function withReceiver(answer = [200, "success"], options = {}, events = undefined) {
  const received = [];
  const url = await listen(async (request, response) => {
    received.push({
      headers: request.headers,
      data: JSON.parse(Buffer.concat(await request.toArray())),
    });
    response.writeHead(answer[0]).end(answer[1]);
  });
  const unibee = await simulator(options);
  const endpointId = unibee.addEndpoint(url, events);
  const client = createClient({ ...unibee.clientOptions, maxRetries: 0 });
  return {
    unibee,
    client,
    url,
    endpointId,
    received,
    types: () => received.map(({ data }) => data.eventType),
  };
}

describe("deliveries", () => {
  test.each([
    [200, "success", 1],
    [200, " success ", 1],
    [200, "success\n", 8],
    [200, '"success"', 8],
    [201, "success", 8],
  ])("an answer of %i %j gets %i attempts", async (status, body, attempts) => {
    const { unibee, received } = await withReceiver([status, body]);
    await unibee.emit("user.updated");
    await unibee.advance(600 * MINUTE);
    expect(received).toHaveLength(attempts);
  });

  test("retries span 28 minutes, keep the eventId and change the rest", async () => {
    const { unibee, received } = await withReceiver([500, ""]);
    const start = unibee.now();
    await unibee.emit("user.updated");
    await unibee.advance(28 * MINUTE);
    expect(unibee.deliveries.map(({ at }) => (at - start) / MINUTE)).toEqual([
      0, 1, 3, 6, 10, 15, 21, 28,
    ]);
    const distinct = (name) => new Set(received.map(({ headers }) => headers[name])).size;
    expect(["eventid", "msg-id", "datetime", "x-signature"].map(distinct)).toEqual([1, 8, 8, 8]);
  });

  test("slow retries are released one at a time", async () => {
    const { unibee } = await withReceiver([500, ""], { retryEveryMs: 10_000 });
    const start = unibee.now();
    for (let sent = 0; sent < 3; sent++) await unibee.emit("user.updated");
    await unibee.advance(2 * MINUTE);
    expect(unibee.deliveries.map(({ at }) => (at - start) / 1000)).toEqual([0, 0, 0, 60, 70, 80]);
  });

  test.each([
    [false, 3],
    [true, 1],
  ])(
    "with reusePayments %s, the link and the 12-hour retry make %i payments",
    async (reusePayments, count) => {
      const { unibee, received } = await withReceiver(undefined, { reusePayments }, [
        "payment.created",
      ]);
      await unibee.renewal();
      await unibee.advance(3 * 60 * MINUTE);
      // The first invoice has expired by now. This one replaced it, and lasts three days.
      received.shift();
      const { invoiceId } = received[0].data.payment;
      await unibee.openInvoiceLink(invoiceId);
      await unibee.advance(13 * 60 * MINUTE);
      const statuses = received.map(({ data }) => unibee.getPayment(data.payment.paymentId).status);
      expect(statuses).toEqual([...Array(count - 1).fill(40), 10]);
      const { status, periodStart, periodEnd } = unibee.getInvoice(invoiceId);
      expect([status, periodEnd - periodStart >= 28 * 86_400]).toEqual([2, true]);
    },
  );

  test("two endpoints get the same eventId", async () => {
    const { unibee, url, received } = await withReceiver();
    unibee.addEndpoint(`${url}/second`);
    const { eventId } = await unibee.emit("user.updated");
    expect(received.map(({ data }) => data.eventId)).toEqual([eventId, eventId]);
  });

  test("a Resend is the old body, unsigned, unlogged and always a success", async () => {
    const { unibee, client, endpointId, received } = await withReceiver([500, ""]);
    await unibee.emit("user.updated");
    expect(await client.webhookEndpoints.resend({ logId: 1 })).toEqual({ sendResult: true });
    expect(received[1].data).toEqual(received[0].data);
    expect(received[1].headers).not.toHaveProperty("x-signature");
    expect(
      await client.request({ path: "webhook/endpoint_log_list", query: { endpointId } }),
    ).toMatchObject({ total: 1 });
  });

  test("the log has no row over 64 KB or 60 days", async () => {
    const { unibee, client, endpointId } = await withReceiver();
    await unibee.emit("user.updated");
    await unibee.advance(61 * 24 * 60 * MINUTE);
    await unibee.emit("user.updated", { custom: "x".repeat(66_000) });
    expect(
      await client.request({ path: "webhook/endpoint_log_list", query: { endpointId } }),
    ).toEqual({ endpointLogList: null, total: 0 });
  });

  test("the 1.8 dialect has no signature, Content-Type, datetime or External Gateway", async () => {
    const { unibee, client, received } = await withReceiver(undefined, { dialect: "1.8" });
    const { paymentId } = await unibee.renewal();
    expect(Object.keys({ ...received[0].headers, ...received[0].data }).join()).not.toMatch(
      /x-signature|content-type|datetime/,
    );
    await expect(
      client.payments.markPaid({ paymentId, externalTransactionId: "t" }),
    ).rejects.toMatchObject({ code: "not_found" });
  });

  test("after a rotation deliveries use the new key, and the old one works for an hour", async () => {
    const { unibee, client, received } = await withReceiver();
    unibee.rotateApiKey("ub_test_rotated");
    await unibee.emit("user.updated");
    expect(received[0].headers.authorization).toBe("Bearer ub_test_rotated");
    expect((await client.gateways.list()).gateways.map(({ gatewayType }) => gatewayType)).toEqual([
      1, 8,
    ]);
    await unibee.advance(60 * MINUTE);
    await expect(client.gateways.list()).rejects.toMatchObject({ status: 401, unibeeCode: 61 });
  });

  test("faults duplicate, rename and reorder events", async () => {
    const { unibee, received, types } = await withReceiver(undefined, {}, [
      "invoice.created",
      "payment.created",
    ]);
    unibee.faults.reorder({ type: "invoice.created" });
    unibee.faults.duplicate({ type: "payment.created" });
    unibee.faults.newEventId({ type: "payment.created" });
    await unibee.renewal();
    expect(types()).toEqual([
      "payment.created",
      "payment.created",
      "payment.created",
      "invoice.created",
    ]);
    expect(new Set(received.map(({ data }) => data.eventId)).size).toBe(3);
    await unibee.renewal();
    expect(received).toHaveLength(6);
  });
});

describe("the API", () => {
  test("refuses a wrong signature, a stale timestamp and an empty key", async () => {
    const { unibee, client } = await withReceiver();
    const report = { paymentId: (await unibee.renewal()).paymentId, externalTransactionId: "t" };
    const impostor = createClient({ ...unibee.clientOptions, gatewayKeys: { 71: "wrong-key" } });
    await expect(impostor.payments.markPaid(report)).rejects.toMatchObject({
      status: 400,
      unibeeCode: 51,
      unibeeMessage: "invalid signature",
    });
    unibee.faults.skewClock(-721 * MINUTE);
    await expect(client.payments.markPaid(report)).rejects.toThrow("timestamp expired");
    expect(unibee.getPayment(report.paymentId).status).toBe(10);
    unibee.faults.skewClock(719 * MINUTE);
    expect(await client.payments.markPaid(report)).toMatchObject({ status: "success" });
    const anonymous = await fetch(`${unibee.url}/merchant/gateway/list`);
    expect([anonymous.status, (await anonymous.json()).code]).toEqual([200, 61]);
  });

  test("limits calls in one-second windows", async () => {
    fakeTime({ toFake: ["Date"] });
    const { client } = await withReceiver(undefined, { requestsPerSecond: 2 });
    const codes = await Promise.all(
      [1, 2, 3].map(() =>
        client.gateways.list().then(
          () => "ok",
          ({ code }) => code,
        ),
      ),
    );
    expect(codes.sort()).toEqual(["ok", "ok", "rate_limited"]);
  });

  test("moves a subscription, its invoice and a refund through their states", async () => {
    const events = ["invoice.paid", "subscription.activated", "refund.success"];
    const { unibee, client, types } = await withReceiver(undefined, { concurrency: 1 }, events);
    const { paymentId, subscriptionId } = await unibee.subscribe();
    const ids = { paymentId, externalTransactionId: "t" };
    await expect(unibee.refund({ paymentId })).rejects.toThrow("payment not success");
    await client.payments.markPaid(ids);
    await client.payments.markPaid(ids);
    await expect(client.payments.markFailed(ids)).rejects.toThrow("payment already success");
    expect(unibee.getSubscription(subscriptionId).status).toBe(2);

    const refund = {
      refundId: (await unibee.refund({ paymentId, amount: 4000 })).refundId,
      externalRefundId: "r",
    };
    await expect(unibee.refund({ paymentId, amount: 901 })).rejects.toThrow("exceeds");
    await client.refunds.markSuccess(refund);
    await expect(client.refunds.markFailed({ ...refund, failureReason: "x" })).rejects.toThrow(
      "refund already success",
    );
    await unibee.settle();
    // The last is the refund's credit note.
    expect(types()).toEqual([...events, "invoice.paid"]);
  });

  test("serves the deprecated invoice calls and the webhook secret", async () => {
    const { unibee, client } = await withReceiver();
    const { invoiceId, paymentId } = await unibee.renewal();
    const ids = { invoiceId, externalTransactionId: "t" };
    const paymentLink = "https://pay.example.com/1";
    expect(await client.invoices.updatePaymentLink({ ...ids, paymentLink })).toEqual({
      invoiceId,
      paymentLink,
      status: "success",
    });
    expect(await client.invoices.markPaid(ids)).toMatchObject({ invoiceId, paymentId });
    expect(await client.invoices.markRefunded(ids)).toEqual(
      await client.invoices.markRefunded(ids),
    );
    expect(unibee.getPayment(paymentId)).toMatchObject({
      status: 20,
      refundAmount: 4900,
      paymentLink,
    });
    expect((await client.webhookEndpoints.secret()).secret).toMatch(/^ubwk_/);
  });
});
