// What a report does to a payment's or refund's transactions at the provider. A report changes only
// the transaction that it names, and only forwards, so neither order nor repeats matter.

/** A refund that has been paid out is `paid` here too. */
export type Status = "redirect" | "pending" | "failed" | "paid";

/** A result, with what the rules need to know of it. */
export interface Report<R> {
  status: Status;
  /** The provider's id, if it has given one. */
  id: string | undefined;
  link?: string | undefined;
  /** It is what the handler's call came to: returned by it, or looked up under its key. */
  isOfCall?: boolean | undefined;
  /** It came before the call had ended, and so cannot be the last word on that. */
  isEarly?: boolean | undefined;
  /** A lookup can tell whether it is the call's, so that is not assumed. */
  awaitsLookup?: boolean | undefined;
  result: R;
}

export interface Transaction<R> {
  id: string | undefined;
  /** The report that put it in its present status. */
  report: Report<R>;
  /** The addresses that it has been offered at. Empty unless it began as a link. */
  links: (string | undefined)[];
  isOfCall: boolean;
}

export interface Transactions<R> {
  /** At most one has no id. */
  all: Transaction<R>[];
  /** The link or failure that UniBee should show, once nothing else is under way. */
  last: Report<R> | undefined;
  /** The app has said that the payment as a whole has failed. */
  isGivenUp: boolean;
  isCallAnswered: boolean;
}

export const NONE: Transactions<never> = {
  all: [],
  last: undefined,
  isGivenUp: false,
  isCallAnswered: false,
};

const ORDER: Status[] = ["redirect", "pending", "failed", "paid"];

export const inStatus = <R>({ all }: Transactions<R>, ...statuses: Status[]): Transaction<R>[] =>
  all.filter(({ report }) => statuses.includes(report.status));

function moved<R>(known: Transactions<R>, which: Transaction<R>[], report: Report<R>) {
  return known.all.map((one) => (which.includes(one) ? { ...one, report } : one));
}

/** Whether this report gives the id of the pending transaction that has had none so far. */
function isNamedBy<R>(unnamed: Transaction<R>, report: Report<R>, isLink: boolean): boolean {
  if (report.isOfCall) return true;
  return isLink ? unnamed.isOfCall && report.status === "redirect" : report.status === "failed";
}

function lastAfter<R>({ last }: Transactions<R>, changed: Transaction<R>, report: Report<R>) {
  // An older link is no longer shown, so its expiry does not fail the payment.
  const isOlderLink = changed.links.length > 0 && last !== undefined && last.id !== changed.id;
  if (report.status === "failed") return isOlderLink ? last : report;
  return report.status === "redirect" ? report : last;
}

function withNamed<R>(known: Transactions<R>, report: Report<R>): Transactions<R> {
  const before = known.all.find(({ id }) => id === report.id);
  const links = before?.links ?? [];
  const isNewLink = report.status === "redirect" && !links.includes(report.link);
  const rank = before ? ORDER.indexOf(before.report.status) : -1;
  // A provider can try again under an id that has failed, through a new link.
  const isRestart = isNewLink && before?.report.status === "failed" && !report.isOfCall;
  const isAhead = ORDER.indexOf(report.status) > rank || isRestart;
  const answersCall =
    report.isOfCall === true &&
    (!known.isCallAnswered || known.all.some(({ id }) => id === undefined));
  if (!isAhead && !isNewLink && !answersCall) return known;

  const after: Transaction<R> = {
    id: report.id,
    report: before && !isAhead ? before.report : report,
    links: isNewLink ? [...links, report.link] : links,
    isOfCall: Boolean(before?.isOfCall || report.isOfCall),
  };
  const isLink = after.links.length > 0;
  const stays = (one: Transaction<R>): boolean =>
    one.id === undefined ? !isNamedBy(one, report, isLink) : one !== before;
  const isShown = isAhead || (isNewLink && after.report.status !== "failed");
  return {
    ...known,
    all: [...known.all.filter(stays), after],
    last: isShown ? lastAfter(known, after, report) : known.last,
    // A link that the app has offered says nothing of whether the call took the money. And any
    // transaction could be a link that the store has lost.
    isCallAnswered: known.isCallAnswered || after.isOfCall || (!isLink && !report.awaitsLookup),
  };
}

/** `pending` with no id. If a link is open, it means that the customer has paid through that. */
function withUnnamedPending<R>(known: Transactions<R>, report: Report<R>): Transactions<R> {
  const links = report.isOfCall ? [] : inStatus(known, "redirect");
  if (links.length > 0) return { ...known, all: moved(known, links, report) };
  const isKnown = inStatus(known, "pending").length > 0;
  if (isKnown && (known.isCallAnswered || !report.isOfCall)) return known;
  const unnamed = { id: undefined, report, links: [], isOfCall: report.isOfCall === true };
  const named = known.all.filter(({ id }) => id !== undefined);
  return { ...known, all: [...named, unnamed], isCallAnswered: true };
}

/** The call has come to nothing. That says nothing of any transaction that has an id. */
function withEmptyCall<R>(known: Transactions<R>, report: Report<R>): Transactions<R> {
  const all = known.all.filter(({ id }) => id !== undefined);
  const isCallAnswered = known.isCallAnswered || !report.isEarly;
  const last = known.last ?? report;
  const isNews =
    all.length < known.all.length || isCallAnswered !== known.isCallAnswered || last !== known.last;
  return isNews ? { ...known, all, last, isCallAnswered } : known;
}

/**
 * `failed` with no id ends the links, and any transaction that has no id. It ends a debit that has
 * an id only if that is the only debit, and only the first time, because a repeat of the report
 * could be about an earlier debit. After a call that threw, it answers that call, and so does not end
 * a debit that the customer has begun through a link.
 */
function withUnnamedFailure<R>(known: Transactions<R>, report: Report<R>): Transactions<R> {
  const open = inStatus(known, "redirect", "pending").filter(({ id }) => id !== undefined);
  const debits = open.filter(
    (one) => one.report.status === "pending" && one.report.id !== undefined,
  );
  const answersCall = !known.isCallAnswered && !report.isEarly;
  function isMeant(one: Transaction<R>): boolean {
    if (answersCall && one.report.status === "pending" && one.links.length > 0) return false;
    if (!debits.includes(one)) return true;
    return debits.length === 1 && !known.isGivenUp && !(report.isEarly && one.isOfCall);
  }
  const ended = open.filter(isMeant);
  const emptied = withEmptyCall(known, report);
  if (ended.length === 0 && emptied === known && known.isGivenUp) return known;
  return { ...emptied, all: moved(emptied, ended, report), last: report, isGivenUp: true };
}

/** Gives `known` itself if the report is no news. */
export function withReport<R>(known: Transactions<R>, report: Report<R>): Transactions<R> {
  if (report.id !== undefined) return withNamed(known, report);
  if (report.status === "pending") return withUnnamedPending(known, report);
  return report.isOfCall ? withEmptyCall(known, report) : withUnnamedFailure(known, report);
}
