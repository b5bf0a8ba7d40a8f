// The subscriptions' share of a reconciler pass: queued changes, drift, and the first filling.
import type { Client } from "../client/create-client.ts";
import { pagesOf, sendThrough } from "../client/lists.ts";
import { PAGE_SIZE } from "../client/paging.ts";
import { SUBSCRIPTIONS } from "../client/resources/subscriptions.ts";
import type { SubscriptionDetail } from "../events/models/index.ts";
import type { Notes } from "../idempotency/notes.ts";
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Pass } from "../webhooks/feature.ts";
import type { Changes } from "./changes.ts";
import { ACCESS_SCAN_KEY, accessKey } from "./keys.ts";
import { type SavedAccess, sameAccess } from "./saved-access.ts";
import { givesAccess, justEnded, toSaved } from "./state.ts";
import { isForgotten, nameOf, type Subject, subjectFor, subjectNamed } from "./subject.ts";
import type { Sync } from "./sync.ts";

interface ScanOptions {
  client: Client;
  notes: Notes;
  sync: Sync;
  changes: Changes;
}

/** A long first filling goes on in the next pass, so that stranded payments do not wait for it. */
const MAX_SCAN_MS = MINUTE_MS;

function hasDrifted(row: SubscriptionDetail, saved: SavedAccess | undefined): boolean {
  const known = saved?.subscriptions.find(
    (one) => one.subscriptionId === row.subscription?.subscriptionId,
  );
  if (justEnded(row) && (!saved || saved.isUntouched)) return true;
  if (!givesAccess(row) || !known) return givesAccess(row) || known !== undefined;
  return !sameAccess({ subscriptions: [known] }, { subscriptions: [toSaved(row, known.limits)] });
}

async function scan({ client, notes, sync, changes }: ScanOptions, pass: Pass): Promise<void> {
  const { signal, report } = pass;
  const read = (subject: Subject) => notes.read<SavedAccess>(accessKey(nameOf(subject)));
  // Every status, since a lost cancellation shows only on a subscription that has ended.
  const fetchPage = pagesOf(
    sendThrough(client.request),
    { ...SUBSCRIPTIONS, always: { sortField: "gmt_modify" }, neverEmpties: true },
    {},
    { signal, background: true },
  );

  /** Gives whether the row's user needed a sync. */
  async function check(row: SubscriptionDetail): Promise<boolean> {
    if (!row.user || !row.subscription || isForgotten(row.user)) return false;
    const subject = subjectFor(row.user);
    const saved = await read(subject);
    const isWrong = hasDrifted(row, saved);
    if (isWrong) {
      const hints = [row.subscription.subscriptionId];
      await sync(subject, { by: "background", hints, ended: justEnded(row) });
      report.synced++;
    }
    // A process without listeners does not schedule the changes that it finds.
    const isUnscheduled =
      changes.hasQueued(saved) && (await changes.schedule.timeOf(nameOf(subject))) === undefined;
    if (isWrong || isUnscheduled) await changes.deliver(subject);
    return isWrong;
  }

  async function checkPage(page: number): Promise<{ isClean: boolean; isLast: boolean }> {
    const { rows, total } = await fetchPage(page, PAGE_SIZE);
    let isClean = true;
    const checkRow = async (row: SubscriptionDetail): Promise<void> => {
      if (await check(row)) isClean = false;
    };
    await eachAtOnce(rows, (row) => pass.step(`user ${row.user?.id}`, () => checkRow(row)), signal);
    return {
      isClean,
      isLast: rows.length === 0 || (page === 0 ? rows.length : (page + 1) * PAGE_SIZE) >= total,
    };
  }

  // The latest changes come first, so the first page is read every time. The rest take
  // turns, one for each pass, or more while they need repairs.
  const first = await checkPage(0);
  if (first.isLast) return;
  let page = (await notes.read<{ page: number }>(ACCESS_SCAN_KEY))?.page ?? 1;
  for (let goOn = true; goOn && !signal.aborted; ) {
    const { isClean, isLast } = await checkPage(page);
    if (signal.aborted) return;
    page = isLast ? 1 : page + 1;
    await notes.update(ACCESS_SCAN_KEY, () => ({ page }));
    goOn = !isClean && !isLast;
  }
}

async function retryChanges(changes: Changes, pass: Pass): Promise<void> {
  for await (const page of changes.schedule.due(Date.now() + MINUTE_MS)) {
    const retry = ({ id }: { id: string }) =>
      pass.step("onChange", () => changes.retry(subjectNamed(id)));
    await eachAtOnce(page, retry, pass.signal);
    if (pass.signal.aborted) return;
  }
}

export async function reconcileAccess(options: ScanOptions, pass: Pass): Promise<void> {
  await pass.within("onChange", MAX_SCAN_MS, (part) => retryChanges(options.changes, part));
  await pass.within("subscriptions", MAX_SCAN_MS, (part) => scan(options, part));
}
