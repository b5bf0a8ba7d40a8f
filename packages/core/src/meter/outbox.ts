// Decides when counters are sent: soon after a use, on request, and for a server that has died.
import type { Client } from "../client/create-client.ts";
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { DAY_MS, MINUTE_MS } from "../runtime/timing.ts";
import type { Pass, Receiver } from "../webhooks/feature.ts";
import { isWaiting } from "./counter.ts";
import type { Counters } from "./counters.ts";
import { type Sending, sendNext } from "./send.ts";

export interface Outbox {
  /** Has the counter sent after `flushMs`. */
  add(name: string): void;
  /** Reads UniBee for it now, in the background. */
  refresh(name: string): void;
  /** Sends what was waiting when it was called. */
  send(name: string, sending: Sending): Promise<void>;
  flush(): Promise<void>;
  reconcile(pass: Pass): Promise<void>;
  close(): Promise<void>;
  dismiss(name: string): Promise<void>;
}

/** Half of UniBee's rate limit at most, and only while nothing else needs it. */
const BACKGROUND: Sending = { pacing: { background: true } };
const INSISTING: Sending = { pacing: { lane: "bulk" }, insists: true };
/** Uses that cost nothing and could not be sent are shown for so long. */
const SHOWN_MS = 7 * DAY_MS;

export function createOutbox(parts: {
  client: Client;
  counters: Counters;
  receiver: Receiver;
  flushMs: number;
}): Outbox {
  const { counters, receiver, flushMs } = parts;
  const { log } = receiver.settings;
  const due = new Set<string>();
  const refreshing = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let failures = 0;

  async function send(name: string, sending: Sending): Promise<void> {
    const { unsent = 0, kind } = (await counters.read(name)) ?? {};
    // Bounded, or a busy user's sum would be sent call after call.
    let rounds = kind === "count" || kind === "unique" ? 1 + unsent / 20 : 1;
    if (sending.insists) rounds += 4;
    while (!sending.pacing.signal?.aborted && (await sendNext(parts, name, sending)))
      if (--rounds <= 0) return add(name);
  }

  async function sendAll(names: Iterable<string>, sending: Sending): Promise<void> {
    const errors: unknown[] = [];
    await eachAtOnce(names, async (name) => {
      due.delete(name);
      await send(name, sending).catch((error) => {
        errors.push(error);
        due.add(name);
      });
    });
    if (errors.length > 0) throw errors[0];
  }

  async function sendDue(): Promise<void> {
    try {
      await sendAll(due, { pacing: { ...BACKGROUND.pacing, signal: receiver.closing } });
      failures = 0;
    } catch (err) {
      failures++;
      if (!receiver.isClosing())
        log.throttled("warn", "usage", "Usage could not be sent. It is kept, and tried again.", {
          err,
        });
    }
    timer = undefined;
    if (due.size > 0) schedule();
  }

  function schedule(): void {
    const pauseMs = Math.max(flushMs, Math.min(5 * MINUTE_MS, flushMs * 2 ** failures));
    if (!receiver.isClosing())
      timer ??= setTimeout(() => receiver.track(sendDue()), pauseMs).unref();
  }

  function add(name: string): void {
    due.add(name);
    if (!timer) schedule();
  }

  async function dismiss(name: string): Promise<void> {
    await counters.change(name, {
      apply(counter) {
        counter.undelivered = undefined;
      },
    });
    for (const set of Object.values(counters.undelivered)) await set.remove(name);
    // More may have been written off meanwhile.
    const { undelivered, account } = (await counters.read(name)) ?? {};
    if (undelivered)
      await counters.undelivered[account?.isBilled ? "billed" : "unbilled"].add(name);
  }

  /** A crash can leave a name on the list whose counter has nothing. The next write takes it off. */
  async function sendLeft(name: string, sending: Sending): Promise<void> {
    await send(name, sending);
    const counter = await counters.read(name);
    if (counter && isWaiting(counter)) return;
    const isThere = await counters.change(name, {
      apply: (locked) => Object.assign(locked, { isListed: true }),
    });
    if (!isThere) await counters.waiting.remove(name);
  }

  return {
    add,
    send,
    dismiss,
    refresh(name) {
      if (refreshing.has(name) || receiver.isClosing()) return;
      refreshing.add(name);
      const pacing = { ...BACKGROUND.pacing, signal: receiver.closing };
      receiver.track(sendNext(parts, name, { pacing, refreshes: true })).then(
        () => refreshing.delete(name),
        // While UniBee is down, each use must not cost a call.
        () => setTimeout(() => refreshing.delete(name), MINUTE_MS).unref(),
      );
    },
    async flush() {
      const listed = (await counters.waiting.list()).map(([name]) => name);
      await sendAll(new Set([...due, ...listed]), INSISTING).finally(
        () => due.size > 0 && schedule(),
      );
    },
    async reconcile(pass) {
      await pass.within("usage", MINUTE_MS, async ({ signal, step }) => {
        const sending = { pacing: { ...BACKGROUND.pacing, signal } };
        const left = await counters.waiting.list();
        await eachAtOnce(
          left,
          ([name]) => step(`usage ${name}`, () => sendLeft(name, sending)),
          signal,
        );
      });
      for (const [name, at] of await counters.undelivered.unbilled.list())
        if (Date.now() - at > SHOWN_MS) await dismiss(name);
    },
    async close() {
      clearTimeout(timer);
      await sendAll(due, INSISTING).catch((err) =>
        log.warn("Usage could not be sent before closing. The reconciler sends it.", { err }),
      );
    },
  };
}
