// The payment providers, one for each gateway. Their ledger is the truth that a run is judged by.
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

export function createProvider(world, fleet, unibee) {
  const { time, chance, strikes, between } = world;
  const rates = world.mix.provider;
  const isDown = world.outages(rates.outagesPerDay, 30 * HOUR);
  const [ledger, answers, links, undecided] = [[], new Map(), new Map(), new Set()];
  const refundsByHand = [];
  /** Every transaction's present result, and the ids for which a call has thrown. */
  const [results, unclear] = [new Map(), new Set()];
  /** The payments whose result the app was never sent. */
  const untold = new Set();
  let made = 0;

  function book(order, transactionId, by) {
    const isShort = by === "customer" && chance(rates.paysShort);
    const entry = { ...order, transactionId, by, isShort, at: time.now() };
    const taken = isShort && { amount: order.amount - 1, currency: "EUR" };
    results.set(transactionId, { ...resultOf(order, "paid", transactionId), ...taken });
    ledger.push(entry);
    world.note(
      order.invoiceId,
      `provider: moves ${order.amount} for ${order.refundId ?? order.paymentId} as ${transactionId}, by the ${by}`,
    );
    if (order.refundId && chance(rates.returnsRefund))
      time.after(between(SECOND, DAY), () => world.isCalm || giveBack(entry));
    return results.get(transactionId);
  }

  /** The customer's bank returns a refund that had succeeded. */
  function giveBack(entry) {
    entry.wasReturned = true;
    world.note(entry.invoiceId, `provider: the bank returns ${entry.transactionId}`);
    tell(entry, put(entry, "failed", entry.transactionId));
  }

  /** The provider's own webhook, which it repeats until the app has taken it, and sometimes after. */
  function notify(gatewayId, handle, tries = 0) {
    const again = (ms) => time.after(ms, () => notify(gatewayId, handle, tries + 1));
    if (tries === 0 && strikes(rates.repeatsWebhook)) again(between(1, HOUR));
    fleet
      .call(({ gateways }) => handle(gateways[gatewayId]))
      .catch((error) => {
        // With a GatewayError the app has raised a problem, and so answers the webhook.
        if (error.name !== "GatewayError") again(Math.min(HOUR, MINUTE * 2 ** tries));
      });
  }

  const tell = ({ gatewayId, paymentId, refundId }, result) =>
    notify(gatewayId, (gateway) =>
      refundId
        ? gateway.reportRefund({ refundId, ...result })
        : gateway.reportPayment({ paymentId, ...result }),
    );

  /** Support refunds in the provider's dashboard, and the app books that at UniBee. */
  function refundByHand({ gatewayId, paymentId, invoiceId, currency }) {
    const externalRefundId = `by-hand-${++made}`;
    refundsByHand.push({ invoiceId, externalRefundId });
    world.note(invoiceId, `provider: support refunds ${paymentId} as ${externalRefundId}`);
    notify(gatewayId, (gateway) =>
      gateway.recordRefund({ paymentId, externalRefundId, refundAmount: 100, currency }),
    );
  }

  const resultOf = (order, status, id) =>
    order.refundId
      ? {
          status: status === "paid" ? "refunded" : status,
          externalRefundId: id,
          ...(status === "failed" && { failureReason: "closed" }),
        }
      : { status, externalTransactionId: id };

  const put = (order, status, id) => results.set(id, resultOf(order, status, id)).get(id);

  /** An app need not pass on the id of what is pending. */
  const asTold = (result) =>
    rates.omitsIds && result.status === "pending" ? { status: "pending" } : result;

  /** Without `lookup`, the kit cannot miss the webhook of a link that nobody needs any more. */
  function announce(order, result, { by, isOfCall }) {
    const mayBeLost = isOfCall && (by === "kit" || world.mix.hasLookup);
    if (!mayBeLost || !strikes(rates.losesWebhook)) return tell(order, result);
    world.note(order.invoiceId, `provider: its webhook for ${result.status} is lost`);
    untold.add(order.refundId ?? order.paymentId);
  }

  /** A bank debit. Its "processing" webhook can arrive at any time, even after its result. */
  function decideLater(order, id, origin) {
    const pending = put(order, "pending", id);
    // Without an id, a repeat after the result could not be told from a new debit.
    const say = () =>
      (rates.omitsIds && results.get(id) !== pending) || tell(order, asTold(pending));
    if (origin.by === "customer" || strikes(rates.saysProcessing))
      time.after(between(1, HOUR), say);
    function decide() {
      if (!undecided.delete(decide)) return;
      const result = chance(0.7) ? book(order, id, origin.by) : put(order, "failed", id);
      world.note(order.invoiceId, `provider: the debit ${id} ends as ${result.status}`);
      announce(order, result, origin);
    }
    undecided.add(decide);
    time.after(between(SECOND, 3 * DAY), decide);
  }

  function expire(link) {
    if (!link.isOpen) return;
    link.isOpen = false;
    world.note(link.order.invoiceId, `provider: ${link.id} expires`);
    const failure = put(link.order, "failed", link.id);
    if (rates.reportsExpiry) tell(link.order, failure);
  }

  function openLink(order, isOfCall = false) {
    const id = `link-${++made}`;
    const link = { id, order, isOpen: true, isShown: isOfCall };
    links.set(id, link);
    function pay() {
      const isCurrent = unibee.merchant.orders.get(order.paymentId).payment.status === 10;
      if (world.isCalm || !link.isOpen || !link.isShown) return;
      if (!isCurrent && !chance(world.mix.people.payOldLink)) return;
      link.isOpen = false;
      const origin = { by: "customer", isOfCall };
      if (chance(rates.pending)) decideLater(order, id, origin);
      else announce(order, book(order, id, "customer"), origin);
    }
    if (rates.reportsExpiry) time.after(between(HOUR, DAY), () => world.isCalm || expire(link));
    if (chance(0.85)) time.after(between(SECOND, 20 * HOUR), pay);
    return Object.assign(put(order, "redirect", id), { paymentLink: `https://pay.test/${id}` });
  }

  /** As the manual says, the app reports its own link before the customer gets it. */
  function offerLink(order) {
    const result = openLink(order);
    notify(order.gatewayId, async (gateway) => {
      await gateway.reportPayment({ paymentId: order.paymentId, ...result });
      links.get(result.externalTransactionId).isShown = true;
    });
  }

  function firstAnswer(order) {
    if (!order.refundId && chance(rates.link)) return openLink(order, true);
    const id = `txn-${++made}`;
    if (chance(rates.decline)) return put(order, "failed", id);
    if (world.isCalm || !chance(rates.pending)) return book(order, id, "kit");
    decideLater(order, id, { by: "kit", isOfCall: true });
    return results.get(id);
  }

  function handle(order, key) {
    const known = answers.get(key);
    if (known && time.now() - known.at < rates.keysLastMs) return known.result;
    return answers.set(key, { result: firstAnswer(order), at: time.now() }).get(key).result;
  }

  const idOf = (result) => result?.externalTransactionId ?? result?.externalRefundId;
  const underKey = (key) => results.get(idOf(answers.get(key)?.result));

  /** The app's `lookup` and `lookupRefund`. */
  const lookupFor = (server, gatewayId) => (request) =>
    server.boundary(async () => {
      await time.wait(between(5, 500));
      const key = `${gatewayId} ${request.idempotencyKey}`;
      const found = idOf(request) ? results.get(idOf(request)) : underKey(key);
      const isLost = isDown() || strikes(rates.lookupThrows);
      world.note(
        unibee.merchant.orders.get(request.paymentId)?.invoice.invoiceId,
        `${server.name}: looks up ${idOf(request) ?? key}: ${isLost ? "throws" : (found?.status ?? "not found")}`,
      );
      await time.wait(between(5, 500), server);
      if (isLost) throw new Error("The provider did not answer");
      return found ?? { status: "not_found" };
    });

  /** The app's `charge` and `refund`. */
  const handlerFor = (server, gatewayId, onCall) => (request) => {
    const { paymentId, refundId, amount, attempt, idempotencyKey, previous, payment } = request;
    const order = {
      gatewayId,
      paymentId,
      refundId,
      amount,
      invoiceId: payment.invoiceId,
      part: payment.splitSequence,
    };

    async function call() {
      await time.wait(between(5, 500));
      onCall(server, order);
      const old = rates.expiresOldLinks && links.get(previous?.externalTransactionId);
      const isRefused = isDown() || strikes(rates.throwBefore);
      if (old && !isRefused) expire(old);
      const result = isRefused ? undefined : handle(order, `${gatewayId} ${idempotencyKey}`);
      const isLost = isRefused || strikes(rates.throwAfter);
      world.note(
        order.invoiceId,
        `${server.name}: attempt ${attempt} for ${refundId ?? paymentId}: ${result?.status ?? "refused"}${isLost ? ", and it throws" : ""}`,
      );
      await time.wait(between(5, 30 * SECOND), server);
      if (!isLost) return asTold(result);
      unclear.add(refundId ?? paymentId);
      throw new Error("The provider did not answer");
    }
    return server.boundary(call);
  };

  return {
    ledger,
    refundsByHand,
    refundByHand,
    handle,
    handlerFor,
    lookupFor,
    unclear,
    untold,
    offerLink,
    tell,
    hasOpenLink: (paymentId) =>
      [...links.values()].some(({ order, isOpen }) => isOpen && order.paymentId === paymentId),
    /** What an operator finds under a key, whichever gateway used it. */
    lookUp: (key) => underKey(`71 ${key}`) ?? underKey(`72 ${key}`),
    decideAll() {
      for (const decide of undecided) decide();
    },
  };
}
