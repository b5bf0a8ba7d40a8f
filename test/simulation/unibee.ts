// The simulator's engine, behind a network that misbehaves.
import { createEngine } from "../../packages/testing/src/simulator/engine.ts";
import { exchanged } from "../../packages/testing/src/simulator/exchange.ts";
import { trimAnswer, trimEvent } from "./bodies.ts";
import { createBooks, isRenewal } from "./books.ts";
import { HOUR, MINUTE, SECOND } from "./time.ts";

export const API_KEY = "ub_test_simulated";
export const GATEWAY_KEYS = { 71: "first-gateway-key", 72: "second-gateway-key" };
export const BUILT_IN_GATEWAY = 25;

export const SOLO = { id: 1, planName: "Solo", amount: 1900, limits: { exports: 3 } };
export const TEAM = { id: 2, planName: "Team", amount: 4900 };
export const WEEKLY = { id: 3, planName: "Weekly", amount: 4900, intervalUnit: "week" };
export const METERED = {
  id: 4,
  planName: "Metered",
  amount: 4900,
  limits: { exports: 10, tokens: 80 },
};
export const PLANS = [SOLO, TEAM, WEEKLY];

const NO_HEADERS = new Map();
const answerOf = (status, body) => ({ status, headers: NO_HEADERS, text: async () => body });
const NO_REPLY = { status: undefined, response: "connection reset", acknowledged: false };
const WATCHED =
  /^(payment|refund)\.|^invoice\.(created|paid|cancelled|failed)|^subscription\.(activated|updated|cancelled|expired|failed|end|resume)/;

export function createUniBee(world, fleet, planted) {
  const { time, strikes, between, mix } = world;
  const rates = mix.unibee;
  const apiOutage = world.outages("UniBee", rates.outagesPerDay, rates.longestOutageMs);
  const deliveryOutage = world.outages("The webhook route", rates.outagesPerDay, 3 * HOUR);
  const eventWatchers = [];
  const callWatchers = [];

  async function post(_url, headers, body) {
    await time.wait(between(2, strikes(rates.disorder) ? 10 * MINUTE : 40));
    if (deliveryOutage.isOn()) return NO_REPLY;
    const answer = await fleet
      .call(({ webhooks }) => webhooks.receive({ headers, body }))
      .catch(() => undefined);
    if (!answer || strikes(rates.lostAnswer)) return NO_REPLY;
    return { status: answer.status, response: answer.body, acknowledged: answer.status === 200 };
  }

  const engine = createEngine(
    {
      plans: [...PLANS, METERED],
      metrics: { tokens: "sum" },
      concurrency: 10_000,
      gracePeriodMs: rates.graceMs,
      reusePayments: rates.reusePayments,
      retryEveryMs: rates.retryEveryMs,
    },
    {
      clock: { now: time.now, after: (ms, task) => time.after(ms, task) },
      post,
      render: (snapshot, stamp) => `${snapshot.slice(0, -1)},${JSON.stringify(stamp).slice(1)}`,
      gatewayKeys: GATEWAY_KEYS,
      apiKey: () => API_KEY,
      acceptsKey: (key) => key === API_KEY,
      onDelivery: ({ eventId, type, response }) => world.note(eventId, `${type}: ${response}`),
    },
  );
  const { merchant, faults, sender } = engine;
  merchant.url = "http://unibee.test";
  // Renewals and expiries stop with the faults, or they would cancel what the kit has stranded.
  merchant.clock = { now: time.now, after: world.later };

  const unibee = {
    ...engine,
    ...createBooks(merchant),
    /** When and how each invoice stopped being payable, and whether that event vanished. */
    closings: new Map(),
    /** When each subscription was last set to end with its period. */
    endingSince: new Map(),
    /** The transactions of automatic renewals that took a cancellation back, with its time. */
    undoneCancellations: new Map(),
    /** The debts for which a server that runs 0.2.0 has reported something. */
    reportedByLastRelease: new Set(),
    /** The debts for which UniBee, or a proxy in front of it, has refused a report. */
    refused: new Set(),
    /** When a proxy answered a call in UniBee's place. */
    proxyPagesAt: [],
    /** When a list was last answered as empty although it was not. */
    emptiedAt: 0,
    /** Hears of each event about money or access, whether or not it is delivered. */
    onEvent: (watcher) => eventWatchers.push(watcher),
    /** Hears of each call from a server that UniBee has carried out. */
    onCall: (watcher) => callWatchers.push(watcher),
    fetchFor,
    goDown: apiOutage.begin,
    inPortal,
    /** A refund's problem lacks its payment if UniBee was down and the history had expired. */
    withPayment: (problem) => ({
      ...problem,
      paymentId: problem.paymentId ?? merchant.refunds.get(problem.refundId).paymentId,
    }),
  };

  /** An exchange is a setting of the gateway, so it applies to each of its payments. */
  function exchangeNewestPayment() {
    const { payment } = [...merchant.orders.values()].at(-1);
    if (payment.gatewayId !== 72 || !rates.exchange) return;
    const { totalAmount, currency } = payment;
    payment.gatewayCurrencyExchange = exchanged(totalAmount, currency, rates.exchange);
  }

  /** Keeps what UniBee's records will no longer show. */
  function remember(type, { invoiceId, subscription, payment, invoice }, vanished) {
    const { closings, endingSince, undoneCancellations } = unibee;
    if (/^invoice\.(paid|cancelled|failed)/.test(type) && !closings.has(invoiceId))
      closings.set(invoiceId, { type, at: time.now(), vanished });
    if (type === "subscription.end.of.this.cycle")
      endingSince.set(subscription.subscriptionId, time.now());
    if (type !== "payment.success" || !isRenewal(invoice)) return;
    if (invoice.subscription.cancelAtPeriodEnd && !payment.metadata.manualPayment)
      undoneCancellations.set(payment.gatewayPaymentId, endingSince.get(payment.subscriptionId));
  }

  function observe(type, payload, vanishes) {
    const { payment, refund, subscription, user = payload.userAccount } = payload;
    const invoiceId = payload.invoiceId ?? payment?.invoiceId;
    if ((payment ?? payload).subscriptionId) world.fileUnder(invoiceId, user.externalUserId);

    let about = refund?.refundId ?? payment?.paymentId ?? subscription?.subscriptionId;
    if (type.startsWith("invoice.")) about = `${invoiceId} (${payload.invoiceName})`;
    else if (type === "payment.created") about += ` of ${invoiceId} at ${payment.gatewayId}`;
    const text = `UniBee: ${type} ${about}${vanishes ? ", and the event vanishes" : ""}`;
    world.note(invoiceId ?? user.externalUserId, text);

    remember(type, payload, vanishes);
    for (const watch of eventWatchers) watch(type, payload);
  }

  merchant.emit = (type, build) => {
    if (type === "payment.created") exchangeNewestPayment();
    const payload = WATCHED.test(type) ? build() : undefined;
    const vanishes = strikes(rates.vanish);
    if (payload) observe(type, payload, vanishes);
    if (vanishes) return;
    if (strikes(rates.duplicate)) faults.duplicate();
    if (strikes(rates.newEventId)) faults.newEventId();
    sender.emit(type, () => planted.shown({ type }, trimEvent(type, payload ?? build())));
    faults.clear();
  };

  function noteReport(server, { path, body, message }) {
    const paymentId = body.paymentId ?? merchant.refunds.get(body.refundId)?.paymentId;
    const { invoiceId, debt } = unibee.orderFor({ paymentId });
    if (server.release === "last") unibee.reportedByLastRelease.add(debt);
    if (message) unibee.refused.add(debt);
    const name = path.split("/").at(-1);
    const transactionId = body.externalTransactionId ?? body.externalRefundId;
    const text = `${name} ${body.refundId ?? paymentId} as ${transactionId}`;
    world.note(invoiceId, `${server.name}: ${text}: ${message || "accepted"}`);
  }

  async function serve(server, url, { method, headers, body = "" }) {
    if (apiOutage.isOn()) return undefined;
    if (strikes(rates.proxyError)) {
      const status = world.pick([404, 502, 200, 403]);
      unibee.proxyPagesAt.push(time.now());
      const sent = JSON.parse(body || "{}");
      if (sent.signature)
        noteReport(server, { path: url, body: sent, message: `a proxy's ${status}` });
      return answerOf(status, "<html>Back soon</html>");
    }
    if (/list(\?|$)/.test(url) && strikes(rates.emptyList)) {
      unibee.emptiedAt = time.now();
      return answerOf(200, '{"code":0,"data":{"total":0}}');
    }
    if (strikes(rates.rateLimit)) faults.rateLimit();
    else if (strikes(rates.serverError)) faults.serverError();
    const { call, answer } = await engine.api({
      method,
      url: new URL(url),
      authorization: headers.authorization,
      body: planted.sent(url, body),
    });
    faults.clear();
    if (call.body.signature) noteReport(server, call);
    if (call.code === 0) for (const watch of callWatchers) watch(server, call);
    if (strikes(rates.lostAnswer)) return undefined;
    return answerOf(call.status, JSON.stringify(planted.shown(call, trimAnswer(answer))));
  }

  /** A server's `fetch`. A request that has been sent arrives, whatever becomes of its sender. */
  function fetchFor(server) {
    return (url, init) =>
      new Promise((resolve, reject) => {
        init.signal.addEventListener("abort", () => reject(new Error("aborted")));
        async function arrive() {
          const answer = await serve(server, url, init);
          const backMs = between(2, strikes(rates.slowAnswer) ? 25 * SECOND : 40);
          const finish = () => (answer ? resolve(answer) : reject(new Error("socket hang up")));
          time.after(backMs, finish, server);
        }
        server.boundary(() => time.after(between(2, 40), arrive));
      });
  }

  /** What support does to a subscription in UniBee's portal, where the kit has no say. */
  function inPortal(action, subscriptionId) {
    const { user } = merchant.subscriptions.get(subscriptionId);
    world.note(user.externalUserId, `support: ${action} ${subscriptionId}`);
    return engine.api({
      method: "POST",
      url: new URL(`/merchant/subscription/${action}`, merchant.url),
      authorization: `Bearer ${API_KEY}`,
      body: JSON.stringify({ subscriptionId }),
    });
  }

  return unibee;
}
