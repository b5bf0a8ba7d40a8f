// Plays every order of happenings in one period, and holds the gateway's rules to an oracle. The
// oracle keeps plain facts about the provider and the app's reports, and imports nothing.
export const MOST_HAPPENINGS = 6;

const AT_UNIBEE = { isOurs: true, hasAmount: true, isCoveredByStore: true, isKeyOld: false };
const FIRST = {
  paymentId: "first",
  invoiceId: "A",
  gatewayId: 71,
  amount: 49,
  currency: "EUR",
  refunded: 0,
  part: 0,
};
const RANKS = { none: 0, redirect: 1, pending: 2, failed: 3, paid: 4 };
const report = (status, id, more) => ({
  status,
  id,
  link: status === "redirect" ? id : undefined,
  ...more,
});

/**
 * The first payment has the transactions `a`, which its call of `charge` makes, and `b`, a link
 * that the app offers. `told` is the furthest that the kit has heard of each.
 */
const START = {
  call: "untouched",
  returned: undefined,
  made: "none",
  reports: [],
  told: { a: "none", b: "none" },
  dueStatus: "due",
  /** The invoice that UniBee's newest payment is on, and what that asks for. */
  newest: { invoiceId: "A", amount: 49, isInvoicePaid: false },
  isEmpty: false,
};

function hear(world, heard) {
  const told = { ...world.told };
  if (heard.id && RANKS[heard.status] > RANKS[told[heard.id]]) told[heard.id] = heard.status;
  return { ...world, told, reports: [...world.reports, heard] };
}

function* happenings(world) {
  const { call, made, told, dueStatus, newest } = world;
  if (call === "untouched" && told.b === "none" && dueStatus === "due") {
    for (const status of ["paid", "failed", "pending", "redirect"]) {
      const returned = report(status, "a", { isOfCall: true });
      const next = { call: "returned", returned, made: status, told: { ...told, a: status } };
      yield [`charge gives ${status}`, { ...world, ...next }];
    }
    yield ["charge throws before", { ...world, call: "unfinished" }];
    yield ["charge throws after", { ...world, call: "unfinished", made: "pending" }];
  }
  for (const status of ["redirect", "pending", "failed", "paid"]) {
    const isPossible = made === "redirect" || (made === "pending" && status !== "redirect");
    if (isPossible || status === made) yield [`a is ${status}`, hear(world, report(status, "a"))];
    if (status === "redirect" || told.b !== "none")
      yield [`b is ${status}`, hear(world, report(status, "b"))];
  }
  if (call === "unfinished" && made === "none")
    yield [
      "lookup finds nothing",
      { ...hear(world, report("failed", undefined, { isOfCall: true })), isEmpty: true },
    ];
  if (call === "unfinished" && made !== "none")
    yield ["lookup finds a", hear(world, report("pending", "a", { isOfCall: true }))];
  if (dueStatus === "due") yield ["replaced", { ...world, dueStatus: "replaced" }];
  if (dueStatus !== "closed") yield ["cancelled", { ...world, dueStatus: "closed" }];
  if (dueStatus !== "closed" && newest.invoiceId === "A") {
    const billed = (amount) => ({ ...newest, invoiceId: "B", amount });
    yield ["expired and billed again", { ...world, dueStatus: "replaced", newest: billed(49) }];
    yield [
      "cancelled and billed for more",
      { ...world, dueStatus: "rebilled", newest: billed(99) },
    ];
  }
  if (newest.invoiceId === "B" && dueStatus !== "closed") {
    const paid = { ...newest, isInvoicePaid: true };
    yield ["the new invoice is paid by transfer", { ...world, dueStatus: "closed", newest: paid }];
  }
}

/** Where the first payment's money belongs. Only the newest invoice renews the subscription. */
function rightBooking({ invoiceId, amount, isInvoicePaid }) {
  if (invoiceId === "A") return "own";
  if (isInvoicePaid) return "own paid";
  return amount === 49 ? "newer" : "own total";
}

function oracle({ call, told, isEmpty, dueStatus, newest }) {
  const heard = Object.values(told);
  const isInDoubt = call === "unfinished" && told.a === "none" && !isEmpty;
  const isPaid = heard.includes("paid");
  const isHeld = isPaid || isInDoubt || heard.includes("pending");
  const isOwed = dueStatus === "due" || dueStatus === "replaced";
  const isBlank = call === "untouched" && told.b === "none";
  const open = Object.keys(told).filter((id) => ["redirect", "pending"].includes(told[id]));
  return {
    isPaid,
    booking: isPaid && rightBooking(newest),
    isHeld: isHeld || isBlank,
    questions: [...open, ...(isInDoubt ? ["key"] : [])].sort(),
    // Again only under the same key, for money that is still owed, and beside no link.
    callsCharge: isBlank ? dueStatus === "due" : isInDoubt && told.b === "none" && isOwed,
    mayFail: !isHeld,
    mustFail: !isHeld && !isBlank && open.length === 0,
  };
}

function ask(rules, world) {
  const call = { state: world.call, report: world.returned };
  const ledger = rules.ledgerOf(call, world.reports);
  const { state, current } = ledger;
  const facts = { state, by: "event", hasHandler: true };
  const atUniBee = {
    ...AT_UNIBEE,
    dueStatus: world.dueStatus,
    hasLink: ledger.transactions.all.length > 0,
  };
  const step = rules.mayCallHandler(state)
    ? rules.stepWhenOpen(facts, atUniBee)
    : rules.stepWhenCalled(facts);
  const first = { ...FIRST, state };
  const second = { ...FIRST, paymentId: "second", ...world.newest };
  const booking = state === "paid" && rules.bookingOf(first, current.id, [first, second]);
  return {
    isPaid: state === "paid",
    booking: booking && [booking.on, booking.obstacle].filter(Boolean).join(" "),
    isHeld: rules.blockingEntry(second, [first], second.amount) !== undefined,
    questions: rules
      .openIdsOf(ledger)
      .map((id) => id ?? "key")
      .sort(),
    callsCharge: step.do === "call",
    fails: current?.status === "failed" && rules.maySend(ledger, current),
  };
}

function flawOf(rules, world) {
  const [right, given] = [oracle(world), ask(rules, world)];
  for (const name of ["isPaid", "booking", "isHeld", "questions", "callsCharge"])
    if (String(right[name]) !== String(given[name])) return `${name} is ${given[name]}`;
  if (given.fails && !right.mayFail) return "UniBee is told of a failure";
  return !given.fails && right.mustFail ? "UniBee is not told of the failure" : undefined;
}

/** Gives how many orders were played, and the first that the rules get wrong. */
export function explore(rules) {
  let played = 0;
  function visit(world, story) {
    played++;
    const flaw = flawOf(rules, world);
    if (flaw) return `${story.join(", ")}: ${flaw}`;
    if (story.length === MOST_HAPPENINGS) return undefined;
    for (const [name, next] of happenings(world)) {
      const found = visit(next, [...story, name]);
      if (found) return found;
    }
  }
  const flaw = visit(START, []);
  return { played, flaw };
}
