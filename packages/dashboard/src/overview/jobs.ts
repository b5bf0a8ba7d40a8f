import { type FailedJob, type Html, html } from "@unibee-kit/core/internal";
import { when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { button, linkTo } from "../layout.ts";
import { type Listing, MAX_SCANNED, NOTHING, PAGE_SIZE, sum, type WantedPage } from "./listing.ts";
import { type Entry, type IsListed, withoutSymptoms } from "./symptoms.ts";

function jobCard(job: FailedJob, queue: number): Html {
  const { id, kind, subjectId, detail, attempts, reason, failedAt } = job;
  return html`<li class="card">
    <div class="row spread"><h3>${kind === "event" ? detail : `Report (${detail})`}: ${linkTo(subjectId, kind)}</h3><small>${when(failedAt)}</small></div>
    <p>It failed for good on try ${attempts}: ${reason}</p><p>Fix the cause, then retry the job.</p>
    <div class="row">${button("Retry", { action: "retry", id, queue })}${button("Dismiss", { action: "dismissJob", id, queue }, false)}</div>
  </li>`;
}

export async function listJobs(
  { queues }: Kit,
  page: WantedPage,
  isListed: IsListed,
): Promise<Listing> {
  const total = sum(await Promise.all(queues.map((queue) => queue.countFailed())));
  if (page === "counts only") return { ...NOTHING, count: total };

  const entries: Entry[] = [];
  for (const [index, queue] of queues.entries()) {
    for (const job of await queue.failed({ offset: 0, limit: MAX_SCANNED + page * PAGE_SIZE })) {
      entries.push({
        cause: job.kind === "event" ? undefined : { kind: job.kind, id: job.subjectId },
        render: () => jobCard(job, index),
      });
    }
  }
  return withoutSymptoms({ entries, total }, page, isListed);
}
