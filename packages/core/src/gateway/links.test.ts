import { expect, test, vi } from "vitest";
import { MINUTE } from "#support/basics";
import { gatewayLoop, link } from "#support/loop";

/** A checkout at a provider whose links are named l1, l2 and so on. */
async function checkout(options) {
  const statuses = new Map();
  function charge() {
    const id = `l${statuses.size + 1}`;
    statuses.set(id, "redirect");
    return link(id);
  }
  const lookup = vi.fn(({ externalTransactionId: id }) => ({
    ...link(id),
    status: statuses.get(id),
  }));
  const cancelLink = vi.fn(({ externalTransactionId: id }) => {
    if (statuses.get(id) !== "redirect") throw new Error("the link is not open");
    statuses.set(id, "failed");
  });
  const loop = await gatewayLoop({
    charge,
    events: ["payment.created", "payment.success", "invoice.cancelled"],
    gateway: { lookup, cancelLink, ...options },
  });
  const bill = await loop.unibee.subscribe();
  const reopen = () => loop.unibee.openInvoiceLink(bill.invoiceId);
  return {
    ...loop,
    bill,
    statuses,
    links: () => [...statuses.values()],
    lookup,
    cancelLink,
    reopen,
  };
}

test("an older link is cancelled before the next charge", async () => {
  const { reopen, links, cancelLink, bill, codes } = await checkout();
  await reopen();
  expect([links(), codes()]).toEqual([["failed", "redirect"], []]);
  expect(cancelLink.mock.calls).toMatchObject([[{ paymentId: bill.paymentId }]]);
});

test.each([
  ["with cancelLink", {}],
  ["with only a lookup", { cancelLink: undefined }],
])("%s, a customer who was quicker is not charged again", async (_, options) => {
  const { reopen, links, statuses, unibee, bill, codes } = await checkout(options);
  statuses.set("l1", "paid");
  await reopen();
  expect([links(), unibee.getInvoice(bill.invoiceId).status, codes()]).toEqual([["paid"], 3, []]);
});

test.each(["cancelLink", "lookup"])("while %s fails there is no second link", async (name) => {
  const app = await checkout();
  app[name].mockRejectedValueOnce(new Error("provider down"));
  await app.reopen();
  expect(app.links()).toHaveLength(1);
  await app.unibee.advance(MINUTE);
  expect(app.links()).toEqual(["failed", "redirect"]);
});

test("a link that the provider cannot cancel may be offered again, and is booked once", async () => {
  const app = await checkout({ cancelLink: () => {} });
  app.charge.mockImplementation(({ previous }) => link(previous.externalTransactionId));
  const next = await app.reopen();
  app.statuses.set("l1", "paid");
  await app.gateway.refresh({ externalTransactionId: "l1" });
  await app.reconciler().run();
  const booked = [app.bill, next].map(({ paymentId }) => app.unibee.getPayment(paymentId).status);
  expect([booked, app.codes()]).toEqual([[40, 20], []]);
});

test("if such a link's payment fails, every payment that has it is freed at once", async () => {
  const app = await checkout({ cancelLink: undefined });
  app.charge.mockImplementationOnce(() => link("l1"));
  await app.reopen();
  app.statuses.set("l1", "pending");
  await app.reopen();
  await app.gateway.refresh({ externalTransactionId: "l1" });
  expect(app.links()).toEqual(["pending"]);
  app.statuses.set("l1", "failed");
  await app.gateway.refresh({ externalTransactionId: "l1" });
  expect(app.links()).toEqual(["failed", "redirect"]);
});

test.each([
  ["paid by transfer", ({ unibee, bill }) => unibee.markInvoicePaid(bill.invoiceId)],
  ["cancelled", ({ unibee, bill }) => unibee.cancelPayment(bill)],
  [
    "expired, which only the reconciler sees",
    async ({ unibee, reconciler }) => {
      unibee.faults.dropEvent({ type: "invoice.cancelled" });
      await unibee.advance(73 * 60 * MINUTE);
      await reconciler().run();
    },
  ],
])("a link is cancelled once its invoice is %s", async (_, settle) => {
  const app = await checkout();
  await settle(app);
  expect([app.links(), app.codes()]).toEqual([["failed"], []]);
});

test("a link that is still due is left open", async () => {
  const app = await checkout();
  await app.reconciler().run();
  expect(app.links()).toEqual(["redirect"]);
});

test("cancelLink needs a lookup", async () => {
  await expect(checkout({ lookup: undefined })).rejects.toThrow(/cancelLink needs a lookup/);
});
