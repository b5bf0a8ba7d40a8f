// What a seed decides: which faults its run has, and how often.
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

export const LONGEST_DEBIT_MS = 5 * DAY;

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
    evenly: (low, high) => Math.round(low + (high - low) * random()),
  };
}

/** What can befall the whole installation, once in a run. */
const UPSETS = ["first build", "upgrade", "rollback", "lost store", "expiry"];

const EXCHANGES = [
  { currency: "USD", rate: 1.08 },
  { currency: "JPY", rate: 160 },
];
/** UniBee writes these in hundredths, which is not their minor unit. */
const ODD_EXCHANGES = [
  { currency: "CLP", rate: 1000 },
  { currency: "KWD", rate: 0.33 },
];

export function pickMix({ random, chance, pick }) {
  // A fault is often off altogether, because one fault can hide another's damage.
  const rate = (most) => (chance(0.4) ? 0 : most * random() ** 2);
  // With nothing in the way, the kit has to be prompt as well as right.
  const isQuiet = chance(0.15);
  const fault = (most) => (isQuiet ? 0 : rate(most));

  const upset = !isQuiet && chance(0.45) ? pick(UPSETS) : undefined;
  const runsLastRelease = upset === "upgrade" || upset === "rollback";
  const hasLookup = chance(0.5);

  // A provider whose keys last less than a day is safe only if the app has a `lookup`.
  const shortKeys = hasLookup ? [HOUR, 0] : [0];
  const keysLastMs = pick([DAY, DAY, DAY, Infinity, ...(upset ? [] : shortKeys)]);
  // With no keys and no `lookup`, the kit can keep its promise only while no call ends unclearly.
  const canRepeat = keysLastMs > 0 || hasLookup;
  const unclear = (most) => (canRepeat ? fault(most) : 0);
  const hasOldCode = runsLastRelease || upset === "first build";

  return {
    servers: pick([2, 3]),
    /** Further servers, which take the customers' requests and run no gateway. */
    webServers: pick([0, 1]),
    queued: chance(0.5),
    reconcileEveryMs: pick([4 * HOUR, 12 * HOUR, 12 * HOUR, 12 * HOUR]),
    isQuiet,
    upset,
    runsLastRelease,
    hasLookup,
    hasCancelLink: hasLookup && chance(0.5),
    /** How the app's route for the provider's webhooks tells the kit. */
    tellsBy: hasLookup ? pick(["report", "refresh"]) : "report",
    idempotencyWindowMs: keysLastMs === 0 && hasLookup ? 0 : undefined,
    hasCrowd: upset !== "expiry" && chance(0.03),
    hasStuckUser: !isQuiet && chance(0.1),
    maxPendingMs: LONGEST_DEBIT_MS + 6 * HOUR,
    skewMs: pick([0, 0, 2 * SECOND, 2 * MINUTE]),
    unibee: {
      graceMs: pick([DAY, DAY, 5 * DAY, 14 * DAY]),
      /** What gateway 72 exchanges its payments into. */
      exchange: chance(0.5) && pick(hasOldCode ? EXCHANGES : [...EXCHANGES, ...ODD_EXCHANGES]),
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
      slowAnswer: fault(0.1),
      outagesPerDay: fault(2),
      longestOutageMs: pick([10 * MINUTE, 3 * HOUR, 30 * HOUR]),
      outageAfterCharge: fault(0.15),
      split: rate(0.6),
      moveGateway: rate(0.04),
    },
    server: {
      crash: unclear(0.002),
      pause: unclear(0.002),
      crashInCharge: unclear(0.1),
      pauseBeforeSaving: unclear(0.1),
      restartsPerDay: fault(2),
      // A callback of the app that never returns, and a process that wakes after hours.
      listenerHangs: fault(0.05),
      freezesPerDay: keysLastMs >= DAY ? fault(1) : 0,
      listenerThrows: fault(0.1),
    },
    store: {
      hasOnlyFiveOperations: chance(0.2),
      error: unclear(0.008),
      slow: unclear(0.008),
      lostAnswer: unclear(0.008),
      outagesPerDay: unclear(3),
      outageAfterCharge: unclear(0.1),
    },
    provider: {
      keysLastMs,
      decline: rate(0.4),
      throwBefore: rate(0.4),
      throwAfter: unclear(0.4),
      keepsTimingOut: unclear(0.3),
      debit: 0.1 + rate(0.7),
      link: rate(0.6),
      returnsRefund: rate(0.3),
      chargeback: hasOldCode ? 0 : rate(0.15),
      repeatsWebhook: rate(0.3),
      saysProcessing: rate(1),
      expiresOldLinks: chance(0.5),
      reportsExpiry: chance(0.5),
      omitsIds: chance(0.2),
      paysShort: rate(0.1),
      losesWebhook: upset ? 0 : rate(0.3),
      lookupThrows: rate(0.3),
      outagesPerDay: rate(0.5),
    },
    people: {
      reopenLink: rate(1),
      paysEarly: rate(1),
      checkOutTwice: rate(1),
      payOldLink: rate(0.5),
      refund: 0.05 + rate(0.2),
      refundAtProvider: rate(0.1),
      operatorCalls: rate(0.4),
      markPaid: rate(0.1),
      renewLink: rate(0.2),
      resolvesProblems: chance(0.5),
      dismisses: rate(0.5),
      doubleClick: 0.4 + rate(0.5),
      clicksDuringCharge: rate(0.5),
    },
  };
}
