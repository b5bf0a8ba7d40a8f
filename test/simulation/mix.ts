// What a seed decides: which faults its run has, and how often.
import { HOUR, MINUTE, SECOND } from "./time.ts";

/** Mulberry32, whose neighbouring seeds give unrelated numbers. */
export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  function random() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  return {
    random,
    chance: (rate) => rate > 0 && random() < rate,
    pick: (items) => items[Math.floor(random() * items.length)],
    /** Spread evenly over the orders of magnitude. */
    between: (low, high) => Math.round(low * (high / low) ** random()),
  };
}

export function pickMix({ random, chance, pick }) {
  // A fault is often off altogether, because one fault can hide another's damage.
  const rate = (most) => (chance(0.4) ? 0 : most * random() ** 2);
  // Without idempotency keys, the kit can keep its promise only while no call ends unclearly.
  const hasKeys = chance(0.85);
  const unclear = (most) => (hasKeys ? rate(most) : 0);

  return {
    servers: pick([2, 3]),
    queued: chance(0.5),
    reconcileEveryMs: pick([HOUR, 2 * HOUR]),
    upgrades: hasKeys && chance(0.25),
    skewMs: pick([0, 0, 2 * SECOND, 2 * MINUTE]),
    unibee: {
      reusePayments: chance(0.25),
      retryEveryMs: pick([0, 10 * SECOND, 2 * MINUTE]),
      duplicate: rate(0.15),
      newEventId: rate(0.15),
      vanish: rate(0.3),
      disorder: rate(0.3),
      lostAnswer: rate(0.1),
      rateLimit: rate(0.2),
      serverError: rate(0.1),
      proxyError: rate(0.05),
      emptyList: rate(0.2),
      slowAnswer: rate(0.05),
      outagesPerDay: rate(4),
      longestOutageMs: pick([10 * MINUTE, 3 * HOUR, 30 * HOUR]),
      split: rate(0.6),
      moveGateway: rate(0.02),
    },
    server: {
      crash: unclear(0.001),
      pause: unclear(0.001),
      pauseBeforeSaving: unclear(0.05),
      restartsPerDay: rate(6),
      listenerThrows: rate(0.1),
    },
    store: {
      error: unclear(0.004),
      slow: unclear(0.004),
      lostAnswer: unclear(0.004),
      outagesPerDay: unclear(3),
    },
    provider: {
      keysLastMs: hasKeys ? pick([24 * HOUR, Infinity]) : 0,
      decline: rate(0.3),
      throwBefore: rate(0.4),
      throwAfter: unclear(0.4),
      pending: rate(0.3),
      link: rate(0.6),
      returnsRefund: rate(0.3),
      repeatsWebhook: rate(0.3),
      saysProcessing: rate(1),
      expiresOldLinks: chance(0.5),
      reportsExpiry: chance(0.5),
      outagesPerDay: rate(1),
    },
    people: {
      reopenLink: rate(1),
      checkOutTwice: rate(0.5),
      payOldLink: rate(0.5),
      refund: 0.02 + rate(0.1),
      refundAtProvider: rate(0.05),
      operatorCalls: rate(0.4),
      markPaid: rate(0.1),
      renewLink: rate(0.2),
      resolvesProblems: chance(0.5),
    },
  };
}
