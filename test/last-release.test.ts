// The real code of the last release, beside this one and before it, on one store.
import * as current from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery } from "unibee-kit/testing";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createPendingCharges } from "../packages/core/src/gateway/pending-charges.ts";
import { receiverOf } from "../packages/core/src/webhooks/feature.ts";
import { MINUTE, recordingLogger, simulator } from "./support/basics.ts";
import { link, paid } from "./support/loop.ts";
import { builtRelease, hasRelease } from "./support/releases.ts";

const debit = () => ({ status: "pending", externalTransactionId: "debit" });
const lostAnswer = () => Promise.reject(new Error("timed out"));

describe.skipIf(!hasRelease("49be67d"))("a server of the last release and a new one", () => {
  const kits = { new: current };
  beforeAll(async () => {
    kits.old = await import(await builtRelease("49be67d"));
  });

  async function fleet(result) {
    const [unibee, store, charge] = [await simulator(), memoryStore(), vi.fn(result)];
    const { apiKey } = unibee;
    function start(kit) {
      const webhooks = kit.createWebhooks({ apiKey, store, logger: recordingLogger() });
      onTestFinished(webhooks.close);
      const client = kit.createClient(unibee.clientOptions);
      const gateway = kit.createGateway({ gatewayId: 71, client, webhooks, charge });
      async function hear({ paymentId }) {
        const { paymentDetail } = await client.payments.get({ paymentId });
        await webhooks.receive(buildDelivery("payment.created", paymentDetail, { apiKey }));
      }
      return { gateway, webhooks, hear };
    }
    const keys = () => new Set(charge.mock.calls.map(([call]) => call.idempotencyKey));
    return { unibee, charge, keys, old: start(kits.old), new: start(kits.new) };
  }

  test("charge an invoice once when both hear of it at once", async () => {
    const servers = await fleet(paid);
    const bills = await Promise.all(Array.from({ length: 20 }, () => servers.unibee.renewal()));
    await Promise.all(bills.flatMap((bill) => [servers.old.hear(bill), servers.new.hear(bill)]));
    expect(servers.charge).toHaveBeenCalledTimes(20);
    expect(bills.map(({ invoiceId }) => servers.unibee.getInvoice(invoiceId).status)).toEqual(
      Array(20).fill(3),
    );
  });

  test.each([debit, lostAnswer])(
    "the new one does not charge a new invoice beside %o",
    async (result) => {
      const servers = await fleet(result);
      const { unibee } = servers;
      const { paymentId, subscriptionId } = await unibee.renewal();
      await servers.old.hear({ paymentId });
      await unibee.advance(180 * MINUTE);
      const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
      await servers.new.hear(unibee.getInvoice(latestInvoiceId));
      await servers.new.gateway.reportPayment({ paymentId, ...debit(), status: "paid" });
      expect([servers.keys().size, unibee.getInvoice(latestInvoiceId).status]).toEqual([1, 3]);
    },
  );

  test("the old one does not charge beside the new one's debit for a period's second invoice", async () => {
    const servers = await fleet(debit);
    const { unibee, charge } = servers;
    charge.mockReturnValueOnce({ status: "failed" });
    const { paymentId, subscriptionId } = await unibee.renewal();
    await servers.new.hear({ paymentId });
    await unibee.advance(180 * MINUTE);
    const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
    await servers.new.hear(unibee.getInvoice(latestInvoiceId));
    await servers.old.hear(await unibee.openInvoiceLink(latestInvoiceId));
    expect(charge).toHaveBeenCalledTimes(2);
  });

  test("the new one knows of the old one's debit for a checkout that then times out", async () => {
    const servers = await fleet(debit);
    const { unibee } = servers;
    const { paymentId, invoiceId, userId } = await unibee.subscribe();
    await servers.old.hear({ paymentId });
    await unibee.advance(73 * 60 * MINUTE);
    const { webhooks } = servers.new;
    const invoice = unibee.getInvoice(invoiceId);
    await webhooks.receive(buildDelivery("invoice.cancelled", invoice, { apiKey: unibee.apiKey }));
    const pending = await createPendingCharges(receiverOf(webhooks)).ofUser(userId);
    expect(pending).toMatchObject([{ paymentId, purpose: "checkout" }]);
  });

  describe.each([
    ["old", "new"],
    ["new", "old"],
  ])("after the %s one, the %s one", (first, second) => {
    test.each([debit, lostAnswer])("does not charge a replacement beside %o", async (result) => {
      const servers = await fleet(result);
      const bill = await servers.unibee.renewal();
      await servers[first].hear(bill);
      await servers[second].hear(await servers.unibee.openInvoiceLink(bill.invoiceId));
      expect([...servers.keys()]).toEqual([`unibee-payment-${bill.paymentId}`]);
    });

    test("charges a replacement once the link's debit has failed, and no sooner", async () => {
      const servers = await fleet(() => link("debit"));
      const { paymentId, invoiceId } = await servers.unibee.renewal();
      await servers[first].hear({ paymentId });
      await servers[first].gateway.reportPayment({ paymentId, ...debit() });
      await servers[second].hear(await servers.unibee.openInvoiceLink(invoiceId));
      expect(servers.keys().size).toBe(1);
      await servers[second].gateway.reportPayment({ paymentId, ...debit(), status: "failed" });
      expect(servers.keys().size).toBe(2);
    });
  });
});
