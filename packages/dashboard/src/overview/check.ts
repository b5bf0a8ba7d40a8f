// Reads every list, for the overview and for the monitor. What cannot be read becomes a warning.
import type { ReconcileReport } from "@unibee-kit/core";
import type { Kit } from "../kit.ts";
import { read } from "../reading.ts";
import type { DashboardSummary } from "../types.ts";
import { listEvents } from "./events.ts";
import { listJobs } from "./jobs.ts";
import { type Listing, NOTHING, sum, type WantedPage } from "./listing.ts";
import { listProblems } from "./problems.ts";
import { listStranded } from "./stranded.ts";
import { createIsListed } from "./symptoms.ts";
import { listUsage } from "./usage.ts";

/** Each name is the list's field in the monitor's answer, and its page number in the address. */
const TITLES = {
  problems: "Problems",
  stranded: "Stranded payments and refunds",
  failedJobs: "Failed jobs",
  unacknowledgedEvents: "Unacknowledged events",
  unbilledUsage: "Usage that could not be billed",
  undeliveredUsage: "Other usage that UniBee could not take",
};

type ListName = keyof typeof TITLES;

export interface Section extends Listing {
  name: string;
  title: string;
  page: number;
}

export interface Check {
  sections: Section[];
  /** How many things need a person. */
  open: number;
  isStoreDown: boolean;
  summary: DashboardSummary;
}

function pageIn(query: URLSearchParams, name: ListName): number {
  const page = Math.trunc(Number(query.get(name))) - 1 || 0;
  return Math.min(1e6, Math.max(0, page));
}

function reconcilerWarnings({ reconciler }: Kit, last: ReconcileReport | undefined): string[] {
  if (!reconciler) return [];
  if (!last)
    return [
      "The reconciler has not made a pass yet. Check that a server has started it, or that its cron route runs.",
    ];
  const warnings: string[] = [];
  const idleMs = Date.now() - last.startedAt.getTime() - last.durationMs;
  if (idleMs > Math.max(15 * 60_000, 3 * reconciler.intervalMs))
    warnings.push(
      "The reconciler is overdue. Check that a server has started it, or that its cron route runs.",
    );
  const [error] = last.errors;
  if (error) warnings.push(`The reconciler's last pass failed at ${error.step}: ${error.message}`);
  return warnings;
}

/** When one outage stops several lists, it is one warning. */
function listWarnings(sections: Section[]): string[] {
  const titlesByError = new Map<string, string[]>();
  for (const { title, errors = [] } of sections) {
    for (const error of new Set(errors))
      titlesByError.set(error, [...(titlesByError.get(error) ?? []), `“${title}”`]);
  }
  const and = new Intl.ListFormat("en");
  return [
    ...[...titlesByError].map(
      ([error, titles]) => `${and.format(titles)} could not all be read. ${error}`,
    ),
    ...sections.flatMap(({ unchecked }) => unchecked ?? []),
  ];
}

export async function checkEverything(
  kit: Kit,
  query: URLSearchParams | "counts only",
): Promise<Check> {
  const wanted = (name: ListName): WantedPage =>
    query === "counts only" ? query : pageIn(query, name);

  async function section(name: ListName, listing: Listing | Promise<Listing>): Promise<Section> {
    const page = query === "counts only" ? 0 : pageIn(query, name);
    return { ...(await listing), name, title: TITLES[name], page };
  }

  async function orNothing(listing: Promise<Listing>): Promise<Listing> {
    const reading = await read(kit, listing);
    return reading.ok ? reading.value : { ...NOTHING, errors: [reading.error] };
  }

  // Every app has this list, so reading it shows whether the store answers. It has half of the
  // time, so that UniBee's pending payments can still be listed when the store hangs.
  const early = { deadline: (Date.now() + kit.deadline) / 2 };
  const [store, last] = await Promise.all([
    read(early, kit.failedEvents.count()),
    read(early, Promise.resolve(kit.reconciler?.lastPass())),
  ]);
  const lastPass = last.value?.report;

  const strandedListing = listStranded(kit, wanted("stranded"), lastPass);
  const strandedIds = strandedListing.then(({ ids }) => ids);
  const isListed = createIsListed(kit, strandedIds);
  const sections = await Promise.all([
    section("problems", orNothing(listProblems(kit, wanted("problems")))),
    section("stranded", strandedListing),
    section("failedJobs", orNothing(listJobs(kit, wanted("failedJobs"), isListed))),
    section(
      "unacknowledgedEvents",
      orNothing(listEvents(kit, wanted("unacknowledgedEvents"), isListed)),
    ),
    section("unbilledUsage", orNothing(listUsage(kit, wanted("unbilledUsage"), "billed"))),
    section("undeliveredUsage", orNothing(listUsage(kit, wanted("undeliveredUsage"), "unbilled"))),
  ]);
  const [problems, stranded, jobs, events, billedUsage, otherUsage] = sections;

  const warnings = listWarnings(sections);
  if (last.ok) warnings.push(...reconcilerWarnings(kit, lastPass));
  else warnings.push(`The reconciler's last pass could not be read. ${last.error}`);

  // Usage that costs nothing needs nobody.
  const open = sum([problems, stranded, jobs, events, billedUsage].map(({ count }) => count));
  const summary: DashboardSummary = {
    ok: open === 0 && warnings.length === 0,
    problems: problems.count,
    stranded: stranded.count,
    failedJobs: jobs.count,
    unacknowledgedEvents: events.count,
    ...(kit.meter && { unbilledUsage: billedUsage.count, undeliveredUsage: otherUsage.count }),
    lastReconciledAt: lastPass?.startedAt.toISOString() ?? null,
    warnings,
  };
  return { sections, open, isStoreDown: !store.ok, summary };
}
