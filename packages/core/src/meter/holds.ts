// The holds that this process has open.
//
// A counter is written whole on each use, so it cannot list every hold. Holds that lapse at about
// the same time form a group, and the counter has one entry for each group. Every write sets this
// process's entries to what it really holds, which also repairs a write whose outcome is unknown.
import { randomBytes } from "node:crypto";
import { HOUR_MS, MINUTE_MS } from "../runtime/timing.ts";
import type { Counter, Draft, HoldEntry } from "./counter.ts";

/** What the end of a hold does to its counter. */
export interface Ending {
  /** The hashes that `apply` needs to know about: those counted before are in `counted`. */
  hashes: string[];
  apply(counter: Counter, counted: Set<string>): void;
  /** Makes the counter anew, if the store has lost it. */
  newCounter?(): Counter;
}

export interface Group {
  readonly id: string;
  /** Set where all of its holds are for this one unique id. */
  readonly uniqueHash: string | undefined;
  /** When its last hold lapses, and the latest that this may become. */
  until: number;
  readonly latestUntil: number;
  /** The holds that are open or being asked for, and what the open ones hold. */
  members: number;
  held: number;
  /** What the write that is under way adds to `held`, if it grants any hold. */
  granted: number | undefined;
  /** The endings that the store has not confirmed. They are numbered from 1. */
  endings: Ending[];
  confirmed: number;
  /** The number of the last ending that was in a write, whatever came of it. */
  tried: number;
  /** The store has confirmed a write with its entry. */
  isStored: boolean;
}

/** The groups of one counter as they were when a write began. */
export type Snapshot = { group: Group; held: number; isEmpty: boolean; endings: Ending[] }[];

export interface Holds {
  /** Gives the group for a hold that is about to be asked for. */
  join(name: string, holdMs: number, uniqueHash: string | undefined): Group;
  /** Takes a hold that was refused, or could not be saved, out of its group. */
  leave(name: string, group: Group): void;
  end(name: string, group: Group, value: number, ending: Ending): void;
  snapshot(name: string): Snapshot;
  /** Applies the snapshot's endings, each once, and sets this process's entries. */
  settle(draft: Draft, snapshot: Snapshot): void;
  afterWrite(name: string, snapshot: Snapshot, isSaved: boolean): void;
}

/** A hold may outlive its `holdMs` by this share of it. */
const LEEWAY = 1 / 16;
/** Beyond this many groups, parallel holds of one unique id each take a unit. */
const MOST_UNIQUE_GROUPS = 16;
/** An ending that is tried again needs its entry, to tell whether it has been counted. */
const KEEP_LAPSED_MS = HOUR_MS;

const NO_GROUPS: Snapshot = [];

function toEntry(group: Group, value: number, holdsEnded: number): HoldEntry {
  const { id, until, uniqueHash } = group;
  if (uniqueHash === undefined) return [id, value, until, holdsEnded];
  return [id, value, until, holdsEnded, uniqueHash];
}

export function addHold(counter: Counter, group: Group, value: number): void {
  const index = counter.holds.findIndex(([id]) => id === group.id);
  const [, held = 0, , holdsEnded = 0] = counter.holds[index] ?? [];
  const entry = toEntry(group, held + value, holdsEnded);
  group.granted = (group.granted ?? 0) + value;
  counter.holds = index < 0 ? [...counter.holds, entry] : counter.holds.with(index, entry);
}

const isSameEntry = (a: HoldEntry, b: HoldEntry | undefined): boolean =>
  b !== undefined && a.every((field, index) => field === b[index]);

export function createHolds(now: () => number): Holds {
  const owner = `${randomBytes(9).toString("base64url")}~`;
  const groupsByCounter = new Map<string, Group[]>();
  let groupsMade = 0;
  let sweptAt = now();

  function keepOnly(name: string, isKept: (group: Group) => boolean): void {
    const kept = groupsByCounter.get(name)?.filter(isKept) ?? [];
    if (kept.length > 0) groupsByCounter.set(name, kept);
    else groupsByCounter.delete(name);
  }
  const isInUse = ({ members, endings }: Group): boolean => members > 0 || endings.length > 0;

  /** Forgets holds that the app never ended. */
  function sweep(time: number): void {
    sweptAt = time;
    for (const name of [...groupsByCounter.keys()])
      keepOnly(name, ({ until, endings }) => endings.length > 0 || time - until < KEEP_LAPSED_MS);
  }

  function add(name: string, group: Group): void {
    const groups = groupsByCounter.get(name);
    if (groups) groups.push(group);
    else groupsByCounter.set(name, [group]);
  }

  return {
    join(name, holdMs, givenHash) {
      const time = now();
      if (time - sweptAt > MINUTE_MS) sweep(time);
      const groups = groupsByCounter.get(name) ?? [];
      const until = time + holdMs;
      const leewayMs = holdMs * LEEWAY;
      const findGroup = (hash: string | undefined) =>
        groups.find(
          ({ members, uniqueHash, latestUntil }) =>
            members > 0 &&
            uniqueHash === hash &&
            until <= latestUntil &&
            latestUntil <= until + leewayMs,
        );

      const hasRoom = groups.length < MOST_UNIQUE_GROUPS;
      const found = findGroup(givenHash) ?? (hasRoom ? undefined : findGroup(undefined));
      if (found) {
        found.members++;
        found.until = Math.max(found.until, until);
        return found;
      }
      const group: Group = {
        id: owner + (groupsMade++).toString(36),
        uniqueHash: hasRoom ? givenHash : undefined,
        until,
        latestUntil: until + leewayMs,
        members: 1,
        held: 0,
        granted: undefined,
        endings: [],
        confirmed: 0,
        tried: 0,
        isStored: false,
      };
      add(name, group);
      return group;
    },

    leave(name, group) {
      group.members--;
      keepOnly(name, isInUse);
    },

    end(name, group, value, ending) {
      if (!groupsByCounter.get(name)?.includes(group)) {
        // It lapsed so long ago that its entry has gone. The work was done, so it still counts.
        group.isStored = false;
        add(name, group);
      }
      group.members--;
      group.held -= value;
      group.endings.push(ending);
    },

    snapshot: (name) =>
      groupsByCounter.get(name)?.map((group) => ({
        group,
        held: group.held,
        isEmpty: group.members === 0,
        endings: [...group.endings],
      })) ?? NO_GROUPS,

    settle(draft, snapshot) {
      for (const { group, endings } of snapshot) {
        group.granted = undefined;
        for (const { newCounter } of endings) draft.counter ??= newCounter?.();
      }
      const { counter, counted } = draft;
      if (!counter) return;
      const before = counter.holds;
      if (before.length === 0 && snapshot.length === 0) return;
      const time = now();
      const entries = before.filter(
        ([id, , until]) => !id.startsWith(owner) && time - until <= KEEP_LAPSED_MS,
      );

      for (const { group, held, isEmpty, endings } of snapshot) {
        const stored = before.find(([id]) => id === group.id);
        // An entry that was there and has gone was removed by a write that only seemed to fail.
        const applied = stored?.[3] ?? (group.isStored ? group.tried : 0);
        for (const ending of endings.slice(Math.max(0, applied - group.confirmed)))
          ending.apply(counter, counted);

        const isNeeded = group.isStored ? !isEmpty : endings.length > 0;
        if (isNeeded) entries.push(toEntry(group, held, group.confirmed + endings.length));
      }
      const isSame =
        entries.length === before.length &&
        entries.every((entry, index) => isSameEntry(entry, before[index]));
      if (!isSame) counter.holds = entries;
    },

    afterWrite(name, snapshot, isSaved) {
      if (snapshot.length === 0) return;
      for (const { group, endings } of snapshot) {
        group.tried = group.confirmed + endings.length;
        if (!isSaved) continue;
        group.confirmed = group.tried;
        group.endings.splice(0, endings.length);
        if (group.granted === undefined) continue;
        group.held += group.granted;
        group.isStored = true;
      }
      keepOnly(name, isInUse);
    },
  };
}
