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
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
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

async function expectClean(tarball) {
  await run(scratch, tool("publint"), "run", "--strict", tarball);
  expect(await run(scratch, tool("attw"), "--profile", "esm-only", tarball)).not.toContain(
    "does not contain types",
  );
}

const ENTRIES = ["unibee-kit", "unibee-kit/express", "unibee-kit/memory", "unibee-kit/testing"];
const loop = (app, how = "import", node = process.execPath, entries = ENTRIES) =>
  run(app, node, "loop.cjs", how, ...entries);

describe("from npm pack", () => {
  const tarball = join(scratch, `unibee-kit-${manifest.version}.tgz`);
  const nodes = {};
  let app = "";
  beforeAll(async () => {
    await run(root, "npm", "pack", "--pack-destination", scratch);
    app = await appWith("packed", tarball, "express@5", "@types/express@5", "@types/node@20");
    for (const version of ["20.19", "24"]) {
      const binary = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
      nodes[version] = join(
        await appWith(`node-${version}`, `${binary}@${version}`),
        "node_modules",
        binary,
        "bin/node",
      );
    }
  });

  test.each([
    ["import", "20.19"],
    ["require", "20.19"],
    ["import", "24"],
    ["require", "24"],
  ])("%s settles a renewal on Node %s", async (how, version) => {
    expect(await loop(app, how, nodes[version])).toContain(`paid on Node ${version}.`);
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

  test("publint and attw are clean", () => expectClean(tarball));
});

test("from a git URL it settles a renewal", async () => {
  // A repository of the working tree, so that uncommitted work is tested too.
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
  expect(
    await loop(await appWith("cloned", `git+${pathToFileURL(repository)}`, "express@4")),
  ).toContain("paid");
});

test("the @unibee-kit packages pack cleanly and work together", async () => {
  const packed = join(scratch, "packages");
  mkdirSync(packed);
  await run(root, "npm", "run", "build:packages");
  await run(root, tool("pnpm"), "--filter", "./packages/*", "pack", "--pack-destination", packed);
  const tarballs = readdirSync(packed).map((file) => join(packed, file));
  expect(tarballs).toHaveLength(8);
  for (const tarball of tarballs) await expectClean(tarball);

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
