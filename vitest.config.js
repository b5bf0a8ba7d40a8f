import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`packages/${path}`, import.meta.url));
// These rebuild dist/ and need the npm registry, so they run by themselves.
const INSTALL = "test/install/*.test.ts";
// These take minutes, so `npm run test:slow` has them.
const SLOW = [
  "test/faults/*.test.ts",
  "test/cli/*.test.ts",
  "test/simulation/guards.test.ts",
  "test/examples/{apps,shop,phone}.test.ts",
  "test/provider-{mistakes,variants}.test.ts",
  "test/{burst,recovery-memory,bad-days,queue,stories,postgres-store}.test.ts",
  "test/docs/docs.test.ts",
  "packages/core/src/subscriptions/purchase/life-cycles.test.ts",
];
const MODES = {
  install: { include: [INSTALL], testTimeout: 600_000, hookTimeout: 600_000 },
  slow: { include: SLOW, maxWorkers: 2, testTimeout: 120_000 },
  test: { exclude: ["**/node_modules/**", INSTALL, ...SLOW] },
};
const FOLDERS = {
  memory: "store-memory",
  redis: "store-redis",
  postgres: "store-postgres",
  sqlite: "store-sqlite",
  bullmq: "queue-bullmq",
};

// Tests in this process run the source. Those that start a process run the built package.
export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^unibee-kit$/, replacement: source("index.ts") },
      { find: /^@unibee-kit\/core$/, replacement: source("core/src/index.ts") },
      { find: /^@unibee-kit\/core\/(.+)$/, replacement: source("core/src/$1.ts") },
      ...Object.entries(FOLDERS).map(([subpath, folder]) => ({
        find: `unibee-kit/${subpath}`,
        replacement: source(`${folder}/src/index.ts`),
      })),
      { find: /^@?unibee-kit\/(.+)$/, replacement: source("$1/src/index.ts") },
      { find: /^#support\/(.+)$/, replacement: source("../test/support/$1.ts") },
    ],
  },
  test: {
    reporters: process.env.CI ? "default" : "dot",
    maxWorkers: 3,
    globalSetup: "test/support/announce-skips.ts",
    // Generous, because no test measures speed: these only catch a hang.
    expect: { poll: { timeout: 20_000, interval: 10 } },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...MODES[mode],
  },
}));
