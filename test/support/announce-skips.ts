import { hasRelease } from "./releases.ts";
import { chromiumPath, initdbPath, pgbouncerPath, redisServerPath } from "./tools.ts";

export default function announceSkips() {
  const skipped = [
    !redisServerPath && "the Redis store, queue and fault tests. Install redis-server.",
    !initdbPath && "the PostgreSQL store, queue and fault tests. Install PostgreSQL.",
    !pgbouncerPath && "the tests behind PgBouncer. Install pgbouncer.",
    !chromiumPath && "the browser tests. Install Chromium, or set CHROMIUM_PATH.",
    !hasRelease() && "the tests that run earlier releases. Run git fetch --unshallow.",
  ].filter(Boolean);
  if (skipped.length === 0) return;

  const rule = "!".repeat(80);
  const banner = ["", rule, ...skipped.map((what) => `SKIPPED: ${what}`), rule, ""].join("\n");
  if (process.env.CI) throw new Error(`A skip is a failure in CI.${banner}`);
  console.warn(banner);
  return () => console.warn(banner);
}
