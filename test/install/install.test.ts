// Installs the kit outside the checkout, in each way that a user can. It needs the npm registry.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { startPostgres } from "../support/postgres-server.ts";
import { root } from "../support/programs.ts";

const scratch = mkdtempSync(join(tmpdir(), "unibee-kit-install-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// What npm sets for a script would make a nested npm work on the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|NODE_(PATH|ENV))/.test(name),
  ),
);

async function run(cwd, command, ...args) {
  const failed = ({ message, stdout }) => Promise.reject(new Error(`${message}\n${stdout}`));
  return (await promisify(execFile)(command, args, { cwd, env }).catch(failed)).stdout;
}
const tool = (name) =>
  join(root, name === "publint" || name === "attw" ? "test" : "", "node_modules/.bin", name);

async function appWith(name, ...dependencies) {
  const app = join(scratch, name);
  cpSync(fileURLToPath(new URL("consumer", import.meta.url)), app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "private": true }');
  await run(app, "npm", "install", "--prefer-offline", ...dependencies);
  return app;
}

async function expectClean(tarball, ...options) {
  await run(scratch, tool("publint"), "run", "--strict", tarball);
  expect(await run(scratch, tool("attw"), ...options, tarball)).not.toContain(
    "does not contain types",
  );
}

const ENTRIES = ["unibee-kit", "unibee-kit/express", "unibee-kit/memory", "unibee-kit/testing"];
const loop = (app, how = "import", node = process.execPath, entries = ENTRIES) =>
  run(app, node, "loop.cjs", how, ...entries);

const tarball = join(scratch, `unibee-kit-${manifest.version}.tgz`);
const nodes = {};
let tools = "";
beforeAll(async () => {
  await run(root, "npm", "pack", "--pack-destination", scratch);
  tools = join(await appWith("tools", "jest@29", "esbuild@0.25", "typescript@5"), "node_modules");
  for (const version of ["20.19", "24"]) {
    const binary = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
    const folder = await appWith(`node-${version}`, `${binary}@${version}`);
    nodes[version] = join(folder, "node_modules", binary, "bin/node");
  }
});

describe.each([
  ["a tarball", () => [tarball, "express@5"]],
  ["a git URL", async () => [await gitUrl(), "express@4"]],
])("from %s", (source, dependencies) => {
  let app = "";
  beforeAll(async () => {
    app = await appWith(source.replaceAll(" ", "-"), ...(await dependencies()), "@types/node@20");
    await run(app, join(tools, ".bin/tsc"), "-p", "tsconfig.nest.json");
  });

  describe.each(["20.19", "24"])("on Node %s", (version) => {
    const node = (...args) => run(app, nodes[version], ...args);

    test.each(["import", "require"])("%s settles a renewal", async (how) => {
      expect(await loop(app, how, nodes[version])).toContain(`paid on Node ${version}.`);
    });

    test("the README's example lets a user in once they have paid", async () => {
      const readme = readFileSync(join(app, "node_modules/unibee-kit/README.md"), "utf8");
      const [, example] = readme.match(/```ts\n(.*?)```/s);
      // Without this, the example would call the real UniBee.
      expect(example).toContain("baseUrl: process.env.UNIBEE_BASE_URL");
      writeFileSync(join(app, "readme.mjs"), `${example}export { billing };\n`);
      expect(await node("run-readme.mjs")).toBe("402, then 200\n");
    });

    test("Jest needs no settings", async () => {
      const result = await node(join(tools, "jest/bin/jest.js"), "-i", "--no-watchman", "--json");
      expect(JSON.parse(result)).toMatchObject({ numPassedTests: 1, numFailedTests: 0 });
    });

    test("a CommonJS TypeScript project, set up as NestJS does, runs", async () => {
      expect(await node("out/app.js")).toBe("200 success, 200 Billing\n");
    });

    test.each([
      ["esm", "bundle.mjs"],
      ["cjs", "bundle.cjs"],
    ])("an %s bundle runs with no banner", async (format, file) => {
      const options = ["--bundle", "--minify", "--platform=node", `--format=${format}`];
      await run(app, join(tools, ".bin/esbuild"), "app.ts", ...options, `--outfile=${file}`);
      expect(await node(file)).toBe("200 success, 200 Billing\n");
    });
  });
});

test("a PostgreSQL user needs no Redis client", async () => {
  const app = await appWith("postgres", tarball, "pg@8", "bullmq@6");
  expect(
    readdirSync(join(app, "node_modules")).filter((name) => /^(io)?redis$/.test(name)),
  ).toEqual([]);
  const postgres = await startPostgres();
  onTestFinished(postgres.stop);
  expect(await run(app, process.execPath, "postgres.mjs", postgres.url)).toBe("success, handled\n");
});

describe("the packed kit", () => {
  let app = "";
  beforeAll(async () => {
    app = await appWith(
      "packed",
      tarball,
      "express@5",
      "@types/express@5",
      "@types/koa@3",
      "content-disposition@0.5", // Koa's types do not compile beside the version that Express brings.
      "@types/node@20",
    );
  });

  test("the command runs", async () => {
    expect(await run(app, join(app, "node_modules/.bin/unibee-kit"), "--version")).toBe(
      `${manifest.version}\n`,
    );
  });

  test.each([
    ["nodenext", "nodenext", ["types.mts", "types.cts"]],
    ["bundler", "esnext", ["types.mts"]],
  ])("types narrow and refuse under strict %s", async (moduleResolution, module, files) => {
    const strict = {
      strict: true,
      exactOptionalPropertyTypes: true,
      skipLibCheck: false,
      declaration: true,
      noEmit: true,
    };
    const compilerOptions = {
      ...strict,
      module,
      moduleResolution,
      target: "es2022",
      lib: ["es2022"],
      types: ["node"],
    };
    writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
    expect(await run(app, tool("tsc"))).toBe("");
  });

  test("it has the manual, and every file that the manual links to", () => {
    const kit = join(app, "node_modules/unibee-kit");
    const pages = readdirSync(kit, { recursive: true, encoding: "utf8" }).filter((file) =>
      /^(docs\/)?[\w-]+\.md$/.test(file),
    );
    const targets = pages.flatMap((page) => {
      const links = readFileSync(join(kit, page), "utf8").matchAll(/\]\((?!https:)([^)#]+)/g);
      return [...links].map(([, file]) => join(dirname(page), file));
    });
    expect(targets).toContain("docs/gateway.md");
    expect(targets.filter((target) => !existsSync(join(kit, target)))).toEqual([]);
  });

  test("an Express user gets no Koa, Redis client or BullMQ", () => {
    const installed = readdirSync(join(app, "node_modules"));
    expect(installed).toContain("express");
    expect(installed.filter((name) => /koa|redis|bullmq/.test(name))).toEqual([]);
  });

  test("importing unibee-kit loads neither the command line nor the simulator", async () => {
    async function loadedBy(entry) {
      const urls = (await run(app, process.execPath, "trace-imports.mjs", entry))
        .split("\n")
        .filter((url) => url.startsWith("file:"));
      return urls
        .map((url) =>
          url.includes("/unibee-kit/dist/") ? readFileSync(new URL(url), "utf8") : url,
        )
        .join("\n");
    }
    const unwanted =
      /function (createSimulator|buildDelivery|createProgram)\(|node_modules\/(commander|dotenv|cli-progress)/;
    expect(await loadedBy("unibee-kit/testing")).toMatch(unwanted);
    expect(await loadedBy("unibee-kit")).not.toMatch(unwanted);
  });

  test("a bundle with only webhooks stays at 58 KB", async () => {
    const source = [
      'export { createWebhooks } from "unibee-kit";',
      'export { webhookMiddleware } from "unibee-kit/express";',
      'export { memoryStore } from "unibee-kit/memory";',
    ];
    writeFileSync(join(app, "lean.mjs"), source.join("\n"));
    const options = ["--bundle", "--minify", "--platform=node", "--format=esm"];
    const bundle = await run(app, join(tools, ".bin/esbuild"), "lean.mjs", ...options);
    expect(bundle).toContain("x-signature");
    expect(bundle.length).toBeLessThan(58_500);
  });

  test("publint and attw are clean", () => expectClean(tarball));
});

/** A repository of the working tree, so that uncommitted work is tested too. */
async function gitUrl() {
  const repository = join(scratch, "repository");
  const files = await run(
    root,
    "git",
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
    "-z",
  );
  for (const file of files.split("\0").filter((name) => name && existsSync(join(root, name))))
    cpSync(join(root, file), join(repository, file));
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-qm",
    "Snapshot",
  );
  return `git+${pathToFileURL(repository)}`;
}

test("the @unibee-kit packages pack cleanly and work together", async () => {
  const packed = join(scratch, "packages");
  mkdirSync(packed);
  await run(root, "npm", "run", "build:packages");
  await run(
    root,
    tool("pnpm"),
    "--filter",
    "./packages/*",
    "--filter",
    "!./packages/build",
    "pack",
    "--pack-destination",
    packed,
  );
  const tarballs = readdirSync(packed).map((file) => join(packed, file));
  expect(tarballs).toHaveLength(11);
  for (const one of tarballs) await expectClean(one, "--profile", "esm-only");

  const app = await appWith("scoped", ...tarballs, "express@5", "ioredis@6");
  const entries = [
    "koa",
    "store-redis",
    "queue-bullmq",
    "core",
    "express",
    "store-memory",
    "testing",
  ].map((name) => `@unibee-kit/${name}`);
  expect(await loop(app, "import", process.execPath, entries)).toContain("paid");
  expect(await run(app, join(app, "node_modules/.bin/unibee-kit"), "--version")).toBe(
    `${manifest.version}\n`,
  );
});
