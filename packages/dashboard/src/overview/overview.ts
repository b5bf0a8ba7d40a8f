import type { ReconcileReport } from "@unibee-kit/core";
import {
  type Content,
  type FailedJob,
  html,
  messageOf,
  waitAtMost,
} from "@unibee-kit/core/internal";
import { count, when } from "../format.ts";
import { type Kit, WAIT_MS } from "../kit.ts";
import { banner, button, hrefTo, linkTo, type Page } from "../layout.ts";
import { problemCard } from "../money.ts";
import type { DashboardSummary } from "../types.ts";
import { listEvents } from "./events.ts";
import { type Listing, NOTHING, pageAcross } from "./section.ts";
import { listStranded } from "./stranded.ts";
import { listUsage } from "./usage.ts";

async function listProblems({ gateways, isMonitor }: Kit, page: number): Promise<Listing> {
  if (isMonitor) {
    const sets = gateways.flatMap(({ payments, refunds }) => [
      payments.problems.ids,
      refunds.problems.ids,
    ]);
    const glances = await Promise.all(sets.map((set) => set.glance()));
    return { ...NOTHING, count: glances.reduce((sum, { total }) => sum + total, 0) };
  }
  return pageAcross(gateways, page, async ({ gateway }, offset, limit) => {
    const { problems, total } = await gateway.problems({ offset, limit });
    return { items: problems.map(problemCard), total };
  });
}

const jobCard = (
  { id, kind, subjectId, detail, attempts, reason, failedAt }: FailedJob,
  queue: number,
) => html`<li class="card">
  <div class="row spread"><h3>${kind === "event" ? detail : `Report (${detail})`}: ${linkTo(subjectId, kind)}</h3><small>${when(failedAt)}</small></div>
  <p>It failed for good on try ${attempts}: ${reason}</p><p>Fix the cause, then retry the job.</p>
  <div class="row">${button("Retry", { action: "retry", id, queue })}${button("Dismiss", { action: "dismissJob", id, queue }, false)}</div>
</li>`;

function listJobs({ queues }: Kit, page: number): Promise<Listing> {
  return pageAcross([...queues.entries()], page, async ([index, queue], offset, limit) => {
    const jobs = await queue.failed({ offset, limit });
    return { items: jobs.map((job) => jobCard(job, index)), total: await queue.countFailed() };
  });
}

const SECTIONS = [
  { name: "problems", title: "Problems", list: listProblems },
  { name: "stranded", title: "Stranded payments and refunds", list: listStranded },
  { name: "failedJobs", title: "Failed jobs", list: listJobs },
  { name: "unacknowledgedEvents", title: "Unacknowledged events", list: listEvents },
  { name: "unbilledUsage", title: "Usage that could not be billed", list: listUsage("billed") },
  {
    name: "undeliveredUsage",
    title: "Other usage that UniBee could not take",
    list: listUsage("unbilled"),
  },
] as const;

type Section = (typeof SECTIONS)[number] & Listing & { page: number };

function tooSlow(): never {
  throw new Error("There was no answer in time. Check the store, the queue and UniBee.");
}

function reconcilerWarnings({ reconciler }: Kit, last: ReconcileReport | undefined): string[] {
  if (!reconciler) return [];
  if (!last)
    return ["The reconciler has not made a pass yet. Call start(), or run() from a cron route."];
  const idleMs = Date.now() - last.startedAt.getTime() - last.durationMs;
  const isOverdue = idleMs > Math.max(15 * 60_000, 3 * reconciler.intervalMs);
  return [
    ...(isOverdue
      ? [
          "The reconciler is overdue. Check that a server has started it, or that its cron route runs.",
        ]
      : []),
    ...last.errors
      .slice(0, 1)
      .map(({ step, message }) => `The reconciler's last pass failed at ${step}: ${message}`),
  ];
}

/** Whatever cannot be read becomes a warning, and the rest is shown. */
export async function overview(
  kit: Kit,
  query: URLSearchParams,
): Promise<Page & { summary: DashboardSummary }> {
  const reading = Promise.all(
    SECTIONS.map(async (section): Promise<Section> => {
      const page = Math.min(1e6, Math.max(0, Math.trunc(Number(query.get(section.name))) - 1 || 0));
      const listing = await waitAtMost(2 * WAIT_MS, section.list(kit, page), tooSlow).catch(
        (error) => ({ ...NOTHING, errors: [error] }),
      );
      return { ...section, ...listing, page };
    }),
  );
  const last = await kit.reconciler?.lastPass().catch(() => undefined);
  const sections = await reading;
  const warnings = [
    ...sections.flatMap(({ title, errors = [] }) =>
      errors.map((error) => `${title} could not all be read. ${messageOf(error)}`),
    ),
    ...(last ? reconcilerWarnings(kit, last.report) : []),
  ];
  const open = sections.reduce(
    (sum, { name, count }) => sum + (name === "undeliveredUsage" ? 0 : count),
    0,
  );
  const counts = Object.fromEntries(
    sections
      .filter(({ name }) => kit.meter || !name.endsWith("Usage"))
      .map((section) => [section.name, section.count]),
  ) as Record<Section["name"], number>;
  const lastAt = last?.report?.startedAt;
  const summary = {
    ok: open === 0 && warnings.length === 0,
    ...counts,
    lastReconciledAt: lastAt?.toISOString() ?? null,
    warnings,
  };

  let title = warnings.length > 0 ? "Not everything could be checked" : "All is well";
  if (open > 0) title = `${count(open)} ${open === 1 ? "thing needs" : "things need"} a person`;
  const pass = lastAt
    ? html`Last reconciler pass: ${when(lastAt)}`
    : "No reconciler pass is on record.";
  const content = html`
    ${banner(open > 0 ? "bad" : summary.ok ? "good" : "warn", html`<h1>${title}</h1><p>${pass}</p>`)}
    ${warnings.map((warning) => banner("warn", warning))}
    ${sections.map(renderSection)}
    <div class="row">${kit.reconciler && button("Run the reconciler", { action: "reconcile" }, false)}<a href="?format=json">This summary as JSON</a></div>`;
  return { title, content, summary };
}

function renderSection({
  name,
  title,
  items,
  page,
  hasMore,
  note,
  count: total,
}: Section): Content {
  if (items.length === 0 && page === 0 && !hasMore) return false;
  return html`<section>
    <h2>${title}${total > 0 && ` (${count(total)})`}</h2>
    ${note && html`<p class="soft">${note}</p>`}
    <ul>${items}</ul>
    ${
      (page > 0 || hasMore) &&
      html`<nav class="row" aria-label="${title}">
      ${page > 0 && html`<a href="${hrefTo({ [name]: page })}">Previous</a>`}<span>Page ${page + 1}</span>
      ${hasMore && html`<a href="${hrefTo({ [name]: page + 2 })}">Next</a>`}
    </nav>`
    }
  </section>`;
}
