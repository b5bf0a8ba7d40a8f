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

// A bundler keeps or drops whole files, so the receiver and the features each get their own.
const RECEIVER =
  /core.src.(webhooks|idempotency.(claims|deadline|guard-store|lazy-abort|lease|store\.)|events|logging|input|runtime.(timing|process-wide)|text|queue|errors|subscriptions.guard|meter.(quota-guard|inputs))/;
const FEATURES =
  /core.src.(client|gateway|subscriptions|meter|reconcile|recovery|checkout|signing)/;
const group = (name, paths) => ({ name, test: (id) => paths.test(id) && !id.endsWith(".d.ts") });
const outputOptions = {
  codeSplitting: { groups: [group("receiver", RECEIVER), group("features", FEATURES)] },
};

export default [
  esm({ entry: { ...entry, cli: "packages/cli/src/main.ts" }, outputOptions }),
  commonJs({ entry }),
];
