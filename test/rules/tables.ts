// The rules that the orders of one period do not reach, each beside its right answer.
const FACTS = {
  by: "kit",
  isForSuccessor: false,
  canLookUp: false,
  isLookupDue: false,
  hasHandler: true,
};
const AT_UNIBEE = {
  isOurs: true,
  dueStatus: "due",
  hasAmount: true,
  isCoveredByStore: true,
  isKeyOld: false,
  hasLink: false,
};
const old = { isCoveredByStore: false };
const lookup = { canLookUp: true };
const lookedUp = (answer) => ({ canLookUp: true, lookup: answer });

/** The state, what differs from the plain case, and the step. */
const STEPS = [
  ["running", {}, "wait"],
  ["pending", lookup, "report"],
  ["pending", { ...lookup, isLookupDue: true }, "look_up"],
  ["unknown", {}, "escalate"],
  ["unknown", lookup, "look_up"],
  ["unknown", lookedUp("too_early"), "wait"],
  ["unknown", lookedUp("failed"), "escalate"],
  ["untouched", { hasHandler: false }, "refuse handler_missing"],
  ["untouched", { hasAmount: false }, "refuse invalid_amount"],
  ["untouched", { isOurs: false }, "hand_over"],
  ["untouched", { dueStatus: "failed" }, "nothing"],
  ["untouched", { dueStatus: "failed", isForSuccessor: true }, "call"],
  ["untouched", { dueStatus: "closed", isForSuccessor: true }, "nothing"],
  ["untouched", { dueStatus: "cancelled" }, "nothing"],
  ["untouched", { dueStatus: "cancelled", isForSuccessor: true }, "clear"],
  ["untouched", { dueStatus: "rebilled" }, "nothing"],
  ["untouched", { dueStatus: "rebilled", isForSuccessor: true }, "clear"],
  ["untouched", { ...old, dueStatus: "cancelled" }, "nothing"],
  ["untouched", { ...old, dueStatus: "rebilled" }, "refuse older_than_store"],
  ["untouched", { ...old, dueStatus: "rebilled", by: "person" }, "clear"],
  ["untouched", { ...old, ...lookup, by: "event" }, "look_up"],
  ["untouched", { ...old, ...lookedUp("too_early"), by: "event" }, "call"],
  ["untouched", { ...old, ...lookedUp("failed"), by: "event" }, "wait"],
  ["untouched", old, "refuse older_than_store"],
  ["untouched", { ...old, by: "event" }, "call"],
  ["untouched", { ...old, by: "event", isKeyOld: true }, "refuse older_than_store"],
  ["untouched", { ...old, by: "event", dueStatus: "replaced" }, "refuse older_than_store"],
  ["untouched", { ...old, by: "event", isForSuccessor: true }, "refuse older_than_store"],
  ["untouched", { ...old, by: "person" }, "call"],
  ["untouched", { ...old, by: "person", dueStatus: "replaced" }, "clear"],
  ["untouched", { ...old, by: "person", isForSuccessor: true }, "refuse older_than_store"],
  ["untouched", { ...old, ...lookup }, "look_up"],
  ["untouched", { ...old, ...lookedUp("not_found") }, "call"],
  ["untouched", { ...old, ...lookedUp("too_early") }, "wait"],
  ["untouched", { ...old, ...lookedUp("failed") }, "refuse older_than_store"],
  ["unfinished", { isOurs: false }, "give_up moved"],
  ["unfinished", { dueStatus: "failed" }, "give_up not_due"],
  ["unfinished", { hasLink: true }, "give_up linked"],
  ["unfinished", { isKeyOld: true }, "give_up key_old"],
  ["unfinished", lookup, "look_up"],
  ["unfinished", lookedUp("not_found"), "call"],
  ["unfinished", lookedUp("too_early"), "call"],
  ["unfinished", { ...lookedUp("failed"), by: "event" }, "wait"],
  ["unfinished", lookedUp("failed"), "escalate lookup_failed"],
  ["unfinished", { dueStatus: "rebilled", isForSuccessor: true }, "give_up not_due"],
  ["unfinished", { ...lookup, isKeyOld: true }, "look_up"],
  ["unfinished", { ...lookedUp("not_found"), isKeyOld: true }, "call"],
  ["unfinished", { ...lookedUp("too_early"), isKeyOld: true }, "wait"],
  ["unfinished", { ...lookedUp("failed"), by: "event", isKeyOld: true }, "escalate lookup_failed"],
];

/** Its own state, whether a later payment waits for it, the blocker's state, and the step. */
const BLOCKERS = [
  ["untouched", false, "running", "wait"],
  ["untouched", false, "pending", "yield"],
  ["untouched", false, "paid", "settle_blocker"],
  ["untouched", true, "unknown", "yield"],
  ["unfinished", false, "paid", "give_up"],
  ["unfinished", false, "unknown", "settle_blocker"],
  ["unfinished", true, "unknown", "give_up"],
];

/**
 * The call, then the reports: a status, an id or `-` for none, and any of `key` (found under the
 * idempotency key), `early` (before the call had ended) or a link's address. Then the state, the
 * report that stands, and what may be sent of the reports.
 */
const LEDGERS = [
  ["running", "", "running", ""],
  ["running", "paid a", "paid a", "paid a"],
  ["invalid", "", "unknown", ""],
  ["invalid", "redirect b", "redirect b", "redirect b"],
  ["invalid", "failed -", "failed -", "failed -"],
  ["unknown", "redirect b", "unknown b", "redirect b"],
  ["unknown", "failed -", "failed -", "failed -"],
  ["unknown", "failed - early", "unknown -", ""],
  ["unknown", "pending -", "pending -", ""],
  ["unknown", "pending - key, pending a key, failed a", "failed a", "failed a"],
  ["unknown", "pending -, failed - key", "failed -", "failed -"],
  ["unknown", "redirect a, pending a, failed -", "pending a", ""],
  ["unknown", "redirect a, pending -, failed -", "pending -", ""],
  ["unknown", "redirect a, failed -, failed a", "failed -", "failed -"],
  ["unknown", "pending a lookup, failed -", "failed -", "failed -"],
  ["untouched", "redirect a early, pending a early, failed - early", "failed -", "failed - early"],
  ["redirect a", "pending a, failed -", "failed -", "failed -"],
  ["unknown", "pending a, failed - key", "pending a", ""],
  ["unknown", "redirect a, redirect a key", "redirect a", "redirect a"],
  ["unknown", "redirect a, pending a, pending - key, failed a", "pending -", ""],
  ["pending -", "failed a", "failed a", "failed a"],
  ["pending -", "redirect a", "redirect a", "redirect a"],
  ["pending -", "pending a, pending b, failed a", "pending b", ""],
  ["failed a", "pending -, redirect b", "pending -", ""],
  ["failed a", "pending -, pending b, failed b", "failed b", "failed b"],
  ["failed a", "pending -, redirect b, failed b", "pending -", ""],
  ["failed a", "pending b, pending b, pending -, failed b", "failed b", "failed b"],
  ["failed a", "redirect a new", "redirect a", "redirect a new"],
  ["failed a", "redirect a new key", "failed a", ""],
  ["failed a", "redirect b, redirect b new, redirect b", "redirect b", "redirect b new"],
  ["failed a", "pending b, failed b, pending -, pending b key", "failed b", "failed b"],
  ["pending a", "failed -", "failed -", "failed -"],
  ["pending a", "failed - early", "pending a", ""],
  ["pending a", "pending b, failed -", "pending a", ""],
  ["pending a", "failed -, pending b, failed -", "pending b", ""],
  ["pending a", "redirect b", "pending a", ""],
  ["pending a", "redirect a new", "pending a", "redirect a new"],
  ["pending a", "redirect b, failed a", "failed a", "failed a"],
  ["redirect a", "pending -", "pending -", ""],
  ["redirect a", "pending -, failed -", "failed -", "failed -"],
  ["redirect a", "pending -, failed a", "failed a", "failed a"],
  ["unfinished", "failed a lookup", "unfinished a", ""],
  ["unfinished", "failed a lookup, failed a key", "failed a", "failed a lookup,failed a"],
  ["unfinished", "failed a lookup, pending b key", "pending b", ""],
  ["untouched", "failed - key early", "failed -", "failed - early"],
  ["failed a", "pending -, failed - key", "failed a", ""],
  ["failed a", "failed -", "failed -", "failed -"],
  ["failed a", "failed -, pending -, failed -", "failed -", "failed -"],
  ["redirect a", "pending - key", "pending -", ""],
  ["redirect a", "redirect b, failed a", "redirect b", "redirect b"],
  ["redirect a", "failed -, redirect b, failed -", "failed -", "failed -"],
  ["redirect a", "redirect b, paid a", "paid a", "paid a"],
];

const entry = (paymentId, more) => ({
  paymentId,
  invoiceId: "A",
  gatewayId: 71,
  amount: 10,
  part: 0,
  ...more,
});
const earlier = (more) => entry("w", { invoiceId: "earlier", ...more });
/** The payment, the others of its period, its total, who holds it, and the previous attempt. */
const INVOICES = [
  [entry("x"), [entry("x", { state: "unfinished", gatewayId: 72 })], 10, "x", undefined],
  [
    entry("x"),
    [entry("x", { state: "unfinished" }), entry("y", { state: "failed" })],
    10,
    undefined,
    undefined,
  ],
  [
    entry("x"),
    [entry("w", { state: "failed" }), entry("x", { state: "unfinished" })],
    10,
    undefined,
    "w",
  ],
  [
    entry("x"),
    [entry("v", { state: "pending" }), entry("w", { state: "paid" })],
    10,
    "w",
    undefined,
  ],
  [entry("x", { part: 1 }), [entry("w", { state: "paid", part: 1 })], 20, "w", undefined],
  [entry("x", { part: 2 }), [entry("w", { state: "paid", part: 1 })], 20, undefined, undefined],
  [entry("x", { part: 2 }), [entry("w", { state: "failed", part: 1 })], 20, undefined, undefined],
  [entry("x"), [entry("w", { state: "paid" })], 20, undefined, undefined],
  [entry("x"), [entry("w", { state: "redirect" })], 10, undefined, "w"],
  [entry("x"), [earlier({ state: "paid" })], 20, "w", undefined],
  [entry("x"), [earlier({ state: "paid", isRefunded: true })], 10, undefined, undefined],
  [entry("x", { part: 1 }), [earlier({ state: "paid", part: 1 })], 20, "w", undefined],
  [entry("x", { part: 2 }), [earlier({ state: "paid", part: 1 })], 20, undefined, undefined],
  [entry("x", { part: 2 }), [earlier({ state: "paid" })], 20, "w", undefined],
  [entry("x"), [earlier({ state: "paid", part: 1 })], 20, "w", undefined],
];

const listed = (paymentId, invoiceId, more) =>
  entry(paymentId, { invoiceId, currency: "EUR", refunded: 0, ...more });
/** What differs about the payment that transaction `t` has paid, the later ones, and the booking. */
const BOOKINGS = [
  [{}, [listed("y", "A")], "own"],
  [{ paidAs: "t" }, [], "own"],
  [{}, [listed("y", "A", { paidAs: "t" })], "none y"],
  [{}, [listed("y", "B"), listed("z", "C"), listed("z2", "C")], "newer z2"],
  [{ paidAs: "t" }, [listed("y", "B")], "newer y"],
  [{}, [listed("y", "B", { savedAs: "t" })], "newer y"],
  [{}, [listed("y", "B", { savedAs: "u" })], "own y paid"],
  [{}, [listed("y", "B", { paidAs: "u" }), listed("z", "B")], "own z paid"],
  [{}, [listed("y", "B", { currency: "USD" })], "own y total"],
  [{}, [listed("y", "B", { gatewayId: 72 })], "own y gateway"],
  [{ refunded: 3 }, [listed("y", "B")], "own y total"],
  [{ refunded: 3 }, [listed("y", "B", { amount: 7 })], "newer y"],
  [{ isRefunded: true, refunded: 10 }, [listed("y", "B")], "own"],
  [{ part: 1 }, [listed("y", "B", { part: 1 }), listed("z", "B", { part: 2 })], "newer y"],
  [{ part: 1 }, [listed("y", "B")], "own y total"],
];

function reportOf(text, isOfCall = false) {
  const [status, name, ...flags] = text.split(" ");
  const id = name === "-" ? undefined : name;
  const link = status === "redirect" ? `${id}${flags.includes("new") ? 2 : 1}` : undefined;
  return {
    text,
    status,
    id,
    link,
    isOfCall: isOfCall || flags.includes("key"),
    isEarly: flags.includes("early"),
    awaitsLookup: flags.includes("lookup"),
  };
}

function readLedger(rules, called, story) {
  const call = called.includes(" ")
    ? { state: "returned", report: reportOf(called, true) }
    : { state: called };
  const reports = story ? story.split(", ").map((text) => reportOf(text)) : [];
  const ledger = rules.ledgerOf(call, reports);
  const id = ledger.current?.id ?? "-";
  const sent = reports
    .filter((one) => rules.maySend(ledger, one))
    .map(({ text }) => text.replace(" key", ""));
  return [ledger.current ? `${ledger.state} ${id}` : ledger.state, [...new Set(sent)].join()];
}

/** Gives the rows that the rules get wrong. */
export function wrongRows(rules) {
  const wrong = [];
  const check = (row, given, ...right) =>
    String(given) === String(right) || wrong.push(`${JSON.stringify(row)} gives ${given}`);
  for (const row of STEPS) {
    const all = { ...FACTS, ...AT_UNIBEE, state: row[0], ...row[1] };
    const step = rules.mayCallHandler(all.state)
      ? rules.stepWhenOpen(all, all)
      : rules.stepWhenCalled(all);
    check(row, Object.values(step).join(" "), row[2]);
  }
  for (const row of BLOCKERS)
    check(row, rules.stepWhenBlocked({ state: row[0], isForSuccessor: row[1] }, row[2]).do, row[3]);
  for (const row of LEDGERS) check(row, readLedger(rules, row[0], row[1]), row[2], row[3]);
  for (const row of INVOICES) {
    const found = [rules.blockingEntry(row[0], row[1], row[2]), rules.previousOf(row[0], row[1])];
    check(
      row,
      found.map((one) => one?.paymentId),
      row[3],
      row[4],
    );
  }
  for (const row of BOOKINGS) {
    const own = listed("x", "A", row[0]);
    const { on, payment, obstacle } = rules.bookingOf(own, "t", [own, ...row[1]]);
    check(row, [on, payment?.paymentId, obstacle].filter(Boolean).join(" "), row[2]);
  }
  return wrong;
}
