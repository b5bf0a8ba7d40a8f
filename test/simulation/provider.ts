// The payment providers, one for each gateway. Their ledger is the truth that a run is judged by.
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

export function createProvider(world, fleet, unibee) {
  const { time, chance, strikes, between } = world;
  const rates = world.mix.provider;
  const isDown = world.outages(rates.outagesPerDay, 30 * HOUR);
  const [ledger, answers, links, undecided] = [[], new Map(), new Map(), new Set()];
  const [refundsByHand, returned] = [[], new Map()];
  let made = 0;

  function book(order, transactionId, by) {
    const entry = { ...order, transactionId, by };
    ledger.push(entry);
    world.note(
      order.invoiceId,
      `provider: moves ${order.amount} for ${order.refundId ?? order.paymentId} as ${transactionId}, by the ${by}`,
    );
    if (order.refundId && chance(rates.returnsRefund))
      time.after(between(SECOND, DAY), () => world.isCalm || giveBack(entry));
  }

  /** The customer's bank returns a refund that had succeeded. */
  function giveBack(entry) {
    entry.wasReturned = true;
    world.note(entry.invoiceId, `provider: the bank returns ${entry.transactionId}`);
    const failure = resultOf(entry, "failed", entry.transactionId);
    returned.set(entry.transactionId, failure);
    tell(entry, failure);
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

  /** A bank debit. Its "processing" webhook can arrive at any time, even after its result. */
  function decideLater(order, id, answer, by) {
    answer.latest = resultOf(order, "pending", id);
    if (by === "customer" || strikes(rates.saysProcessing))
      time.after(between(1, HOUR), () => tell(order, resultOf(order, "pending", id)));
    function decide() {
      if (!undecided.delete(decide)) return;
      const status = chance(0.7) ? "paid" : "failed";
      if (status === "paid") book(order, id, by);
      else world.note(order.invoiceId, `provider: the debit ${id} fails`);
      answer.latest = resultOf(order, status, id);
      tell(order, answer.latest);
    }
    undecided.add(decide);
    time.after(between(SECOND, 3 * DAY), decide);
  }

  function expire(link) {
    if (!link.isOpen) return;
    link.isOpen = false;
    world.note(link.order.invoiceId, `provider: ${link.id} expires`);
    if (rates.reportsExpiry) tell(link.order, resultOf(link.order, "failed", link.id));
  }

  function openLink(order, answer = {}) {
    const id = `link-${++made}`;
    const link = { id, order, isOpen: true };
    links.set(id, link);
    function pay() {
      const isCurrent = unibee.merchant.orders.get(order.paymentId).payment.status === 10;
      if (world.isCalm || !link.isOpen || !(isCurrent || chance(world.mix.people.payOldLink)))
        return;
      link.isOpen = false;
      if (chance(rates.pending)) return decideLater(order, id, answer, "customer");
      book(order, id, "customer");
      tell(order, resultOf(order, "paid", id));
    }
    if (rates.reportsExpiry) time.after(between(HOUR, DAY), () => world.isCalm || expire(link));
    if (chance(0.85)) time.after(between(SECOND, 20 * HOUR), pay);
    return { status: "redirect", externalTransactionId: id, paymentLink: `https://pay.test/${id}` };
  }

  function firstAnswer(order) {
    const answer = {};
    if (!order.refundId && chance(rates.link))
      return Object.assign(answer, { result: openLink(order, answer) });
    const id = `txn-${++made}`;
    if (chance(rates.decline)) return { result: resultOf(order, "failed", id) };
    if (world.isCalm || !chance(rates.pending)) {
      book(order, id, "kit");
      return { result: resultOf(order, "paid", id) };
    }
    answer.result = resultOf(order, "pending", id);
    decideLater(order, id, answer, "kit");
    return answer;
  }

  function handle(order, key) {
    const known = answers.get(key);
    if (known && time.now() - known.at < rates.keysLastMs) return known.result;
    const answer = Object.assign(firstAnswer(order), { at: time.now() });
    answers.set(key, answer);
    return answer.result;
  }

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
      if (isLost) throw new Error("The provider did not answer");
      return result;
    }
    return server.boundary(call);
  };

  return {
    ledger,
    refundsByHand,
    refundByHand,
    handle,
    handlerFor,
    openLink,
    tell,
    hasOpenLink: (paymentId) =>
      [...links.values()].some(({ order, isOpen }) => isOpen && order.paymentId === paymentId),
    /** What an operator finds under a key, whichever gateway used it. */
    lookUp(key) {
      const found = answers.get(`71 ${key}`) ?? answers.get(`72 ${key}`);
      const result = found?.latest ?? found?.result;
      return returned.get(result?.externalRefundId) ?? result;
    },
    decideAll() {
      for (const decide of undecided) decide();
    },
  };
}
