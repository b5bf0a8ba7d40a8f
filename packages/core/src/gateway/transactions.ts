// One payment can have several transactions at the provider: the handler's, and one for each link
// that the app has offered. Only one result stands, so the others are remembered beside it.
import type { Result } from "./flow.ts";

/** A result, cut down to what says whether money can still move. */
export interface Report extends Result {
  externalTransactionId?: string | undefined;
}

const MAX_REPORTS = 50;

const idOf = (result: Result): string | undefined => (result as Report).externalTransactionId;

const has = (reports: Report[], status: string, id: string | undefined): boolean =>
  id !== undefined && reports.some((one) => one.status === status && idOf(one) === id);

/** Oldest first. A `late` result was returned or saved before the others. */
export function withReport(reports: Report[], result: Result, late: boolean): Report[] {
  const added = { status: result.status, externalTransactionId: idOf(result) };
  const others = reports.filter((one) => one.status !== added.status || idOf(one) !== idOf(added));
  // Failures without an id of the provider's all look alike, so a repeat can be a new one.
  if (others.length < reports.length && (late || result.status !== "failed")) return reports;
  return late ? [added, ...others] : [...others, added].slice(-MAX_REPORTS);
}

/** A link, or its failure, which says nothing of the handler's own call. */
export const isAboutLink = (result: Result, reports: Report[]): boolean =>
  result.status === "redirect" ||
  (result.status === "failed" && has(reports, "redirect", idOf(result)));

/**
 * A transaction that the provider is still deciding. Providers can give one transaction several
 * ids, so any later failure ends it, unless that is plainly another's.
 */
export function openDebit(reports: Report[]): Report | undefined {
  return reports.findLast((debit, index) => {
    const id = idOf(debit);
    if (debit.status !== "pending" || id === undefined || has(reports, "failed", id)) return false;
    const later = reports.slice(index + 1);
    const isAnothers = (failedId: string | undefined): boolean =>
      has(reports, "redirect", id)
        ? has(reports, "redirect", failedId) || has(reports, "pending", failedId)
        : has(later, "redirect", failedId);
    const hasFailed = later.some((one) => one.status === "failed" && !isAnothers(idOf(one)));
    return !hasFailed && !has(later, "redirect", id);
  });
}

/** Whether `result` is no news beside the one that is saved. */
export function isOutranked(
  result: Result,
  saved: Result,
  reports: Report[],
  late: boolean,
): boolean {
  if (late) return !isOutOfOrder(saved, result);
  // A provider can try again under the id that has failed, through a new link.
  if (idOf(saved) === idOf(result) && saved.status === "redirect") return false;
  if (result.status === "pending")
    return has(reports, "failed", idOf(result)) || isOutOfOrder(result, saved);
  if (!isAboutLink(result, reports) || idOf(saved) === idOf(result)) return false;
  const isDebit = saved.status === "pending";
  return result.status === "failed" ? !isDebit : isDebit && idOf(saved) !== undefined;
}

/** A provider's "processing" can arrive after its "failed", and would block the invoice for good. */
function isOutOfOrder(result: Result, saved: Result): boolean {
  if (result.status !== "pending" || saved.status !== "failed") return false;
  const fields: Record<string, unknown> = { ...saved, status: "pending" };
  return Object.entries(result).every(
    ([name, value]) => value === undefined || fields[name] === value,
  );
}
