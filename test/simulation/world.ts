import { createHash } from "node:crypto";
import { dice, pickMix } from "./mix.ts";
import { DAY, MINUTE, START, startTime } from "./time.ts";

/** What every part of one run shares: the dice, the clock, the mix and the trace. */
export function createWorld(seed) {
  const rolls = dice(seed);
  const time = startTime(rolls.random);
  const [digest, timelines] = [createHash("sha256"), new Map()];

  const world = {
    ...rolls,
    time,
    mix: pickMix(rolls),
    /** Set once the faults have stopped. */
    isCalm: false,
    violations: [],
    strikes: (rate) => !world.isCalm && rolls.chance(rate),

    /** Adds a line to the trace, and to the timeline of an invoice or a user. */
    note(subject, text) {
      const line = `${((time.now() - START) / 1000).toFixed(3).padStart(12)}  ${text}`;
      digest.update(line);
      if (!timelines.get(subject)?.push(line)) timelines.set(subject, [line]);
    },
    violate: (subject, text) => world.violations.push({ subject, text }),
    timelineOf: (subject) => timelines.get(subject) ?? [],
    trace: () => digest.digest("hex"),

    /** Runs `task` at random moments, so many times a day on average, until the faults stop. */
    every(perDay, task) {
      if (perDay === 0) return;
      // A timer of more than 24 days would fire at once.
      time.after(
        Math.min(20 * DAY, Math.ceil((-Math.log(1 - rolls.random()) * DAY) / perDay)),
        () => {
          if (world.isCalm) return;
          task();
          world.every(perDay, task);
        },
      );
    },

    /** Gives a function that tells whether a service is down. */
    outages(perDay, longestMs) {
      let downUntil = 0;
      world.every(perDay, () => {
        downUntil = time.now() + rolls.between(MINUTE / 10, longestMs);
      });
      return () => !world.isCalm && time.now() < downUntil;
    },
  };
  return world;
}
