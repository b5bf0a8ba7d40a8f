// Within a process, a user's syncs run one after another, and requests that arrive before a read
// has begun all share that read.
import pLimit from "p-limit";
import { sleep } from "../runtime/timing.ts";
import { nameOf, type Subject } from "./subject.ts";

export interface QueuedRequest {
  /** What wants the sync. The default is a request, which goes ahead of the other two. */
  by?: "event" | "background";
  /** Waits this long for other events of the same change, so that one read serves them all. */
  gatherMs?: number;
}

interface Batch<Request, Result> {
  requests: Request[];
  done: Promise<Result>;
  /** Lets it start without waiting for other users' syncs. */
  hurry(): void;
}

export function createSyncQueue<Request extends QueuedRequest, Result>(
  run: (subject: Subject, requests: Request[]) => Promise<Result>,
): (subject: Subject, request: Request) => Promise<Result> {
  const limits = { event: pLimit(16), background: pLimit(4) };
  const waiting = new Map<string, Batch<Request, Result>>();
  const latest = new Map<string, Promise<unknown>>();

  function createBatch(subject: Subject, { gatherMs = 0, by }: Request): Batch<Request, Result> {
    const name = nameOf(subject);
    const requests: Request[] = [];
    let hurry = (): void => {};
    const mayStart = new Promise<void>((resolve) => {
      hurry = resolve;
    });

    async function waitAndRun(): Promise<Result> {
      await Promise.all([latest.get(name), gatherMs > 0 && sleep(gatherMs)]);
      if (by) {
        // The place in the limit is kept until the sync has ended.
        void limits[by](() => {
          hurry();
          return ended;
        });
        await mayStart;
      }
      waiting.delete(name);
      return run(subject, requests);
    }

    const done = waitAndRun();
    const ended: Promise<void> = Promise.allSettled([done]).then(() => {
      if (latest.get(name) === ended) latest.delete(name);
    });
    latest.set(name, ended);
    const batch = { requests, done, hurry };
    waiting.set(name, batch);
    return batch;
  }

  return (subject, request) => {
    const batch = waiting.get(nameOf(subject)) ?? createBatch(subject, request);
    const isMoreUrgent = request.by === "event" && batch.requests[0]?.by === "background";
    if (!request.by || isMoreUrgent) batch.hurry();
    batch.requests.push(request);
    return batch.done;
  };
}
