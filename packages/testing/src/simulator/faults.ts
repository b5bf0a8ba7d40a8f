import type { EventType } from "@unibee-kit/core";

export interface CallFault {
  /** How many calls it hits. Default: 1. `Infinity` lasts until `clear()`. */
  times?: number;
  /** Only calls whose path contains this, such as `"mark_paid"`. */
  path?: string;
}

export interface EventFault {
  /** How many events it hits. Default: 1. */
  times?: number;
  type?: EventType;
}

/** Each method arms a fault for the next matching calls or events. */
export interface Faults {
  /** Refuses the call before it runs: HTTP 400, code 51. */
  rateLimit(fault?: CallFault): void;
  /** Fails the call before it runs: HTTP 400 `Server Error-…`, as the real server does. */
  serverError(fault?: CallFault): void;
  /** Runs the call, then drops the connection. */
  lostAnswer(fault?: CallFault): void;
  /** Answers a list call with no rows, as UniBee does when its database fails. */
  emptyList(fault?: CallFault): void;
  /** Loses the event: no delivery, no retry and no log row. */
  dropEvent(fault?: EventFault): void;
  /** Sends the event twice at once. */
  duplicate(fault?: EventFault): void;
  /** Holds the event back until every other delivery under way has been answered. */
  reorder(fault?: EventFault): void;
  /** Sends the event a second time, under another `eventId`. */
  newEventId(fault?: EventFault): void;
  /** Has the built-in gateway decline its next charge of a saved card, such as a renewal's. */
  declineCard(fault?: { times?: number }): void;
  /** Gives the limits from before a change or top-up, unless the call has `reloadCache`. */
  staleLimits(fault?: { times?: number }): void;
  /** Shifts the time that signed calls are checked against, which is otherwise the real time. */
  skewClock(ms: number): void;
  clear(): void;
}

type FaultKind = Exclude<keyof Faults, "skewClock" | "clear">;

export interface FaultPlan {
  faults: Faults;
  /** Uses up one hit of a fault, if one is armed for this path or event type. */
  strikes(kind: FaultKind, subject: string): boolean;
  skewMs(): number;
}

export function createFaultPlan(): FaultPlan {
  const armed = new Set<{ kind: FaultKind } & CallFault & EventFault & { times: number }>();
  let skewMs = 0;
  const arm =
    (kind: FaultKind) =>
    ({ times = 1, ...filter }: CallFault & EventFault = {}): void => {
      if (times > 0) armed.add({ kind, times, ...filter });
    };

  return {
    faults: {
      rateLimit: arm("rateLimit"),
      serverError: arm("serverError"),
      lostAnswer: arm("lostAnswer"),
      emptyList: arm("emptyList"),
      dropEvent: arm("dropEvent"),
      duplicate: arm("duplicate"),
      reorder: arm("reorder"),
      newEventId: arm("newEventId"),
      declineCard: arm("declineCard"),
      staleLimits: arm("staleLimits"),
      skewClock(ms) {
        skewMs = ms;
      },
      clear() {
        armed.clear();
        skewMs = 0;
      },
    },
    strikes(kind, subject) {
      for (const fault of armed) {
        const { path = "", type = subject } = fault;
        if (fault.kind !== kind || !subject.includes(path) || type !== subject) continue;
        if (--fault.times <= 0) armed.delete(fault);
        return true;
      }
      return false;
    },
    skewMs: () => skewMs,
  };
}
