// The calls to UniBee that a request waits for. Each has a time limit, and requests share them.
import { LRUCache } from "lru-cache";
import { UniBeeApiError } from "../errors.ts";
import { waitAtMost } from "../runtime/timing.ts";
import type { Account, Counter } from "./counter.ts";
import type { Reading, ReadUsage } from "./read-usage.ts";

export interface Answer {
  /** The counter as it was when UniBee was asked. */
  before: Counter | undefined;
  /** Missing if UniBee did not answer in time. */
  reading?: Reading | undefined;
}

/** Rejects only where there is no counter to go by. */
export type AskUniBee = (
  name: string,
  account: Account,
  counter: Counter | undefined,
  accessVersion: number,
) => Promise<Answer>;

/** The client's retries can take a minute, which no request should wait for. */
const FIRST_USE_MS = 10_000;
const DOUBT_MS = 2000;
/** While UniBee is down, a user's requests must not each wait for it. */
const PAUSE_MS = 10_000;

export function inTimeForFirstUse<Result>(work: Promise<Result>): Promise<Result> {
  return waitAtMost(FIRST_USE_MS, work, () => {
    const message = `UniBee gave no answer about a user's first use within ${FIRST_USE_MS} ms. Try again shortly.`;
    throw new UniBeeApiError("timeout", message, { retryable: true });
  });
}

export function createAsker(readUsage: ReadUsage): AskUniBee {
  const running = new Map<string, Promise<Answer>>();
  const failedAt = new LRUCache<string, number>({ max: 1000 });

  async function ask(name: string, account: Account, before: Counter | undefined): Promise<Answer> {
    if (!before) return { before, reading: await inTimeForFirstUse(readUsage(name, account)) };
    if (Date.now() - (failedAt.get(name) ?? 0) < PAUSE_MS) return { before };
    const quietly = readUsage(name, account).catch(() => undefined);
    const reading = await waitAtMost(DOUBT_MS, quietly, () => undefined);
    if (!reading) failedAt.set(name, Date.now());
    return { before, reading };
  }

  return (name, account, counter, accessVersion) => {
    // A call that began before a payment would give the limit from before it, and so is not shared.
    const key = `${accessVersion} ${name}`;
    const answer =
      running.get(key) ?? ask(name, account, counter).finally(() => running.delete(key));
    running.set(key, answer);
    return answer;
  };
}
