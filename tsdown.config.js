import { defineConfig } from "tsdown";

// The root package bundles every workspace package, because npm cannot install one folder of a
// git repository. Plain JavaScript, so that Node 20 loads it without a TypeScript loader.
export default defineConfig({
  entry: {
    index: "packages/core/src/index.ts",
    express: "packages/express/src/index.ts",
    koa: "packages/koa/src/index.ts",
    memory: "packages/store-memory/src/index.ts",
    redis: "packages/store-redis/src/index.ts",
    postgres: "packages/store-postgres/src/index.ts",
    bullmq: "packages/queue-bullmq/src/index.ts",
    testing: "packages/testing/src/index.ts",
    cli: "packages/cli/src/main.ts",
  },
  dts: true,
  fixedExtension: false,
  logLevel: "warn",
});
