import { createHash } from "node:crypto";
import { dice, pickMix } from "./mix.ts";
import { DAY, HOUR, MINUTE, START, startTime } from "./time.ts";

/** The day of the run and the time of that day, as in `2d 13:05:09.120`. */
function stampOf(now) {
  const day = Math.floor((now - START) / DAY);
  return `${day}d ${new Date(now).toISOString().slice(11, 23)}`.padStart(17);
}

/** What every part of one run shares: the dice, the clock, the mix and the trace. */
export function createWorld(seed) {
  const rolls = dice(seed);
  const time = startTime(rolls.random);
  const digest = createHash("sha256");
  const timelines = new Map();
  const owners = new Map();
  const interruptions = [];
  const timelineName = (subject) => owners.get(subject) ?? subject;

  const world = {
    ...rolls,
    time,
    mix: pickMix(rolls),
    /** Set once the faults have stopped. */
    isCalm: false,
    /** When the store lost its records, or they expired. */
    forgotAt: undefined,
    violations: [],
    onViolation() {},
    strikes: (rate) => !world.isCalm && rolls.chance(rate),

    /** Notes that a server or the store fails in the middle of something, now and for `ms`. */
    interrupt(ms = 0) {
      interruptions.push({ from: time.now(), until: time.now() + ms });
    },
    /** Whether that happened between two moments. A check excuses only what it can have touched. */
    wasInterrupted: (from, until = time.now()) =>
      interruptions.some((one) => one.from <= until && one.until >= from),

    /** Adds a line to the trace, and to the timeline of an invoice, a user or an event. */
    note(subject, text) {
      const line = { at: time.now(), text };
      digest.update(`${line.at} ${text}`);
      const name = timelineName(subject);
      if (!timelines.has(name)) timelines.set(name, []);
      timelines.get(name).push(line);
    },
    /** Puts what happens to `subject` on the timeline of `owner`. */
    fileUnder: (subject, owner) => owners.set(subject, owner),
    violate(subject, text) {
      const violation = { subject, text, at: time.now() };
      world.violations.push(violation);
      world.onViolation(violation);
    },
    /** What led up to a violation, with what befell the servers meanwhile. */
    timelineOf({ subject, at }) {
      const own = timelines.get(timelineName(subject)) ?? [];
      const isNearby = (line) => own.some((one) => Math.abs(one.at - line.at) < HOUR / 6);
      const lines = [
        ...own,
        ...(timelines.get("servers") ?? []).filter(isNearby),
        ...(timelines.get("installation") ?? []),
      ];
      return lines
        .filter((line) => line.at <= at)
        .sort((a, b) => a.at - b.at)
        .map((line) => `${stampOf(line.at)}  ${line.text}`);
    },
    trace: () => digest.digest("hex"),

    /** Runs `task` after `ms`, unless the faults have stopped. If it rejects, it is given up. */
    later(ms, task) {
      time.after(ms, () => world.isCalm || task()?.catch?.(() => {}));
    },

    /** Runs `task` at random moments, so many times a day on average, until the faults stop. */
    every(perDay, task) {
      if (perDay === 0) return;
      world.later(Math.ceil((-Math.log(1 - rolls.random()) * DAY) / perDay), () => {
        world.every(perDay, task);
        return task();
      });
    },

    /** Takes a service down at random moments, and whenever `begin` is called. */
    outages(name, perDay, longestMs) {
      let downUntil = 0;
      function begin() {
        downUntil = time.now() + rolls.between(MINUTE / 10, longestMs);
        world.note("servers", `${name} is down for ${downUntil - time.now()} ms`);
      }
      world.every(perDay, begin);
      return { begin, isOn: () => !world.isCalm && time.now() < downUntil };
    },
  };
  return world;
}
