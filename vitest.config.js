import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(`packages/${path}`, import.meta.url));
const FOLDERS = { memory: "store-memory", redis: "store-redis", bullmq: "queue-bullmq" };

// Tests in this process run the source. Those that start a process run the built package.
export default defineConfig({
  resolve: {
    alias: [
      { find: /^(unibee-kit|@unibee-kit\/core)$/, replacement: source("core/src/index.ts") },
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
    include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: "test/support/announce-skips.ts",
    // Generous, because no test measures time: these only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
  },
});
