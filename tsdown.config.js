import { commonJs, esm } from "./packages/build/formats.js";

// The root package bundles every workspace package, because npm cannot install one folder of a
// git repository.
const entry = {
  index: "packages/index.ts",
  express: "packages/express/src/index.ts",
  koa: "packages/koa/src/index.ts",
  memory: "packages/store-memory/src/index.ts",
  redis: "packages/store-redis/src/index.ts",
  postgres: "packages/store-postgres/src/index.ts",
  sqlite: "packages/store-sqlite/src/index.ts",
  bullmq: "packages/queue-bullmq/src/index.ts",
  testing: "packages/testing/src/index.ts",
};

// The receiver gets a file of its own, so that a bundler can leave the rest of `index` out.
const receiver = "packages/core/src/webhooks/create-webhooks.ts";

export default [
  esm({ entry: { ...entry, receiver, cli: "packages/cli/src/main.ts" } }),
  commonJs({ entry }),
];
