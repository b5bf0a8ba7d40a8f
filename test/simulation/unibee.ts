// The simulator's engine, behind a network that misbehaves.
import { createEngine } from "../../packages/testing/src/simulator/engine.ts";
import { trimAnswer, trimEvent } from "./bodies.ts";
import { HOUR, MINUTE, SECOND } from "./time.ts";

export const API_KEY = "ub_test_simulated";
export const GATEWAY_KEYS = { 71: "first-gateway-key", 72: "second-gateway-key" };
// Daily, so that a run of a few days has many renewals.
export const PLANS = [
  { id: 1, planName: "Solo", amount: 1900, intervalUnit: "day", limits: { exports: 3 } },
  { id: 2, planName: "Team", amount: 4900, intervalUnit: "day" },
];
export const METERED = {
  id: 4,
  planName: "Metered",
  amount: 4900,
  limits: { exports: 15, tokens: 150 },
};
export const MONTHLY = { id: 3, planName: "Monthly", amount: 4900 };

const NO_HEADERS = new Map();
const answerOf = (status, body) => ({ status, headers: NO_HEADERS, text: async () => body });
const NO_REPLY = { status: undefined, response: "connection reset", acknowledged: false };

export function createUniBee(world, fleet) {
  const { time, strikes, between, mix } = world;
  const rates = mix.unibee;
  const isApiDown = world.outages(rates.outagesPerDay, rates.longestOutageMs);
  const isAppUnreachable = world.outages(rates.outagesPerDay, 3 * HOUR);
  /** When each invoice was paid or cancelled. */
  const [closedAt, watchers] = [new Map(), []];
  /** The invoices that were ever cancelled, and those for which a report was refused. */
  const [cancelled, refused] = [new Map(), new Set()];

  async function post(_url, headers, body) {
    await time.wait(between(2, strikes(rates.disorder) ? 10 * MINUTE : 40));
    if (isAppUnreachable()) return NO_REPLY;
    const answer = await fleet
      .call(({ webhooks }) => webhooks.receive({ headers, body }))
      .catch(() => undefined);
    if (!answer || strikes(rates.lostAnswer)) return NO_REPLY;
    return { status: answer.status, response: answer.body, acknowledged: answer.status === 200 };
  }

  const engine = createEngine(
    {
      plans: [...PLANS, MONTHLY, METERED],
      metrics: { tokens: "sum" },
      concurrency: 10_000,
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
  merchant.clock = {
    now: time.now,
    after: (ms, task) => time.after(ms, () => world.isCalm || task()),
  };

  merchant.emit = (type, build) => {
    const isAboutMoney =
      /^(payment|refund)\.|^invoice\.(paid|cancelled)|^subscription\.(activ|cancel|expir)/.test(
        type,
      );
    const payload = isAboutMoney ? build() : undefined;
    const vanishes = strikes(rates.vanish);
    if (payload) {
      const { payment, refund, user, invoiceId = payment?.invoiceId } = payload;
      const id = refund?.refundId ?? payment?.paymentId ?? payload.subscription?.subscriptionId;
      world.note(
        invoiceId ?? user.externalUserId,
        `UniBee: ${type} ${id}${vanishes ? ", and the event vanishes" : ""}`,
      );
      if (type.startsWith("invoice.") && !closedAt.has(invoiceId))
        closedAt.set(invoiceId, time.now());
      if (type === "invoice.cancelled")
        cancelled.set(invoiceId, { at: time.now(), vanished: vanishes });
      for (const watch of watchers) watch(type, payload);
    }
    if (vanishes) return;
    if (strikes(rates.duplicate)) faults.duplicate();
    if (strikes(rates.newEventId)) faults.newEventId();
    sender.emit(type, () => trimEvent(type, payload ?? build()));
    faults.clear();
  };

  async function serve(url, { method, headers, body = "" }) {
    if (isApiDown()) return undefined;
    if (strikes(rates.proxyError))
      return answerOf(world.pick([404, 502, 200, 403]), "<html>Back soon</html>");
    if (/list(\?|$)/.test(url) && strikes(rates.emptyList))
      return answerOf(200, '{"code":0,"data":{"total":0}}');
    if (strikes(rates.rateLimit)) faults.rateLimit();
    else if (strikes(rates.serverError)) faults.serverError();
    const { call, answer } = await engine.api({
      method,
      url: new URL(url),
      authorization: headers.authorization,
      body,
    });
    faults.clear();
    if (call.body.signature) {
      const id = call.body.paymentId ?? merchant.refunds.get(call.body.refundId)?.paymentId;
      const { invoiceId } = merchant.orders.get(id).invoice;
      if (call.message) refused.add(invoiceId);
      world.note(
        invoiceId,
        `${call.path.split("/").at(-1)} ${call.body.refundId ?? id}: ${call.message || "accepted"}`,
      );
    }
    return strikes(rates.lostAnswer)
      ? undefined
      : answerOf(call.status, JSON.stringify(trimAnswer(answer)));
  }

  /** A server's `fetch`. A request that has been sent arrives, whatever becomes of its sender. */
  const fetchFor = (server) => (url, init) =>
    new Promise((resolve, reject) => {
      init.signal.addEventListener("abort", () => reject(new Error("aborted")));
      async function arrive() {
        const answer = await serve(url, init);
        const backMs = between(2, strikes(rates.slowAnswer) ? 25 * SECOND : 40);
        time.after(
          backMs,
          () => (answer ? resolve(answer) : reject(new Error("socket hang up"))),
          server,
        );
      }
      server.boundary(() => time.after(between(2, 40), arrive));
    });

  const cancelInPortal = (subscriptionId) =>
    engine.api({
      method: "POST",
      url: new URL("/merchant/subscription/cancel", merchant.url),
      authorization: `Bearer ${API_KEY}`,
      body: JSON.stringify({ subscriptionId }),
    });

  return {
    ...engine,
    cancelInPortal,
    /** A refund's problem lacks its payment if UniBee was down and the history had expired. */
    withPayment: (problem) => ({
      ...problem,
      paymentId: problem.paymentId ?? merchant.refunds.get(problem.refundId).paymentId,
    }),
    fetchFor,
    closedAt,
    cancelled,
    refused,
    watch: (watcher) => watchers.push(watcher),
  };
}
