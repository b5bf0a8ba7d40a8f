import { runSeed } from "./run-seed.ts";

// The kit throws often here, and a stack trace is the slow part of that.
Error.stackTraceLimit = 3;

let current = null;
// The kit must never let a rejection or a throw escape, so either fails the seed.
for (const event of ["unhandledRejection", "uncaughtException"]) {
  process.on(event, (error) => {
    console.error(`Seed ${current} failed with an ${event}:`, error);
    process.exit(1);
  });
}
process.on("message", async (run) => {
  current = run.seed;
  const before = process.cpuUsage();
  const result = await runSeed(run);
  const { user, system } = process.cpuUsage(before);
  process.send({ ...result, cpuMs: (user + system) / 1000 });
});
process.on("disconnect", () => process.exit());
