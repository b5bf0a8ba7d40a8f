// What a seed decides: which faults its run has, and how often.
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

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

const UPSETS = ["upgrade", "rollback", "lost store", "expiry", undefined, undefined];

export function pickMix({ random, chance, pick }) {
  // A fault is often off altogether, because one fault can hide another's damage.
  const rate = (most) => (chance(0.4) ? 0 : most * random() ** 2);
  // Without idempotency keys, the kit can keep its promise only while no call ends unclearly.
  const hasKeys = chance(0.85);
  // With nothing in the way, the kit has to be prompt as well as right.
  const isQuiet = chance(0.15);
  const fault = (most) => (isQuiet ? 0 : rate(most));
  const unclear = (most) => (hasKeys ? fault(most) : 0);
  const upset = hasKeys && !isQuiet ? pick(UPSETS) : undefined;
  // The release that is rolled back to keeps its promises only without what it could not handle.
  const since = (value) => (upset === "rollback" ? 0 : value);
  const hasLookup = since(chance(0.5));

  return {
    servers: pick([2, 3]),
    queued: chance(0.5),
    reconcileEveryMs: pick([HOUR, 2 * HOUR]),
    isQuiet,
    upset,
    upgrades: upset === "upgrade",
    hasLookup,
    hasCrowd: upset !== "expiry" && chance(0.08),
    // Longer than any debit here takes.
    maxPendingMs: 3 * DAY + 6 * HOUR,
    skewMs: pick([0, 0, 2 * SECOND, 2 * MINUTE]),
    unibee: {
      reusePayments: chance(0.25),
      retryEveryMs: pick([0, 10 * SECOND, 2 * MINUTE]),
      duplicate: fault(0.15),
      newEventId: fault(0.15),
      vanish: fault(0.3),
      disorder: fault(0.3),
      lostAnswer: fault(0.1),
      rateLimit: fault(0.2),
      serverError: fault(0.1),
      proxyError: fault(0.05),
      emptyList: fault(0.2),
      slowAnswer: fault(0.05),
      outagesPerDay: fault(4),
      longestOutageMs: pick([10 * MINUTE, 3 * HOUR, 30 * HOUR]),
      split: rate(0.6),
      moveGateway: rate(0.02),
    },
    server: {
      crash: unclear(0.001),
      pause: unclear(0.001),
      pauseBeforeSaving: unclear(0.05),
      restartsPerDay: fault(6),
      // A callback of the app that never returns, and a process that never wakes.
      listenerHangs: since(fault(0.05)),
      freezesPerDay: unclear(2),
      listenerThrows: fault(0.1),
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
      omitsIds: since(chance(0.2)),
      paysShort: rate(0.05),
      losesWebhook: upset ? 0 : rate(0.3),
      lookupThrows: rate(0.3),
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
      dismisses: rate(0.5),
      doubleClick: 0.1 + rate(0.5),
    },
  };
}
