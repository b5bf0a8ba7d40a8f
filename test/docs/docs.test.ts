import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { EVENT_TYPES } from "unibee-kit";
import { expect, test } from "vitest";
import { ANSWERS } from "../../packages/core/src/webhooks/answers.ts";
import { freePort } from "../support/net.ts";
import { outputMatching } from "../support/processes.ts";
import { root, startNode } from "../support/programs.ts";

const read = (path) => readFileSync(join(root, path), "utf8");
const manual = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...manual.map((file) => `docs/${file}`),
];
const samples = pages.flatMap((page) =>
  [...read(page).matchAll(/(?:<!-- (\S+) -->\n)?```ts\n(.*?)```/gs)].map(([, file, code]) => ({
    page,
    file,
    code,
  })),
);

test("every sample compiles against the built package", async () => {
  const folder = join(root, "test/.output/samples");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const inline = samples.filter(({ file }) => !file);
  for (const [index, { page, code }] of inline.entries()) {
    writeFileSync(join(folder, `${page.replace(/\W/g, "-")}-${index}.ts`), `${code}export {};\n`);
  }
  const include = [
    ".",
    "../../docs/ambient.d.ts",
    "../../docs/clients.ts",
    ...samples.flatMap(({ file }) => (file ? join(root, file) : [])),
  ];
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ extends: join(root, "examples/tsconfig.json"), include }),
  );

  expect(inline.length).toBeGreaterThan(15);
  expect(await startNode(["node_modules/typescript/bin/tsc", "-p", folder]).ended).toMatchObject({
    stdout: "",
    code: 0,
  });
});

const shownFiles = pages.flatMap((page) =>
  [...read(page).matchAll(/<!-- (\S+) -->\n```\w+\n(.*?)```/gs)].map(([, file, code]) => ({
    page,
    file,
    code,
  })),
);

test.each(shownFiles)("$page shows $file as it is", ({ file, code }) => {
  expect(code).toBe(read(file));
});

test("the manual's renewal test passes under Node's own runner", async () => {
  const { ended } = startNode([
    "--import",
    "tsx",
    "--test",
    "--test-reporter=tap",
    "examples/recipes/renewal-test.ts",
  ]);
  expect(await ended).toMatchObject({ code: 0, stdout: expect.stringContaining("# pass 1") });
});

test("the guide's first app refuses a user, lets them subscribe, and then lets them in", async () => {
  const env = { PORT: await freePort() };
  const { child } = startNode(["examples/recipes/first-app.mjs"], { env });
  const [origin] = await outputMatching(child, /http:\S+(?=\s)/);
  const text = async (path, init) => (await fetch(`${origin}${path}?user=u1`, init)).text();
  const answers = [
    await text("/reports"),
    await text("/subscribe", { method: "POST" }),
    await text("/reports"),
  ];
  const promised = [...read("docs/access.md").matchAll(/^curl .*# (.*)/gm)].map(
    ([, answer]) => answer,
  );
  expect(answers.map((answer) => answer.trim())).toEqual(promised);
});

test.each([
  ["docs/receiver.md", EVENT_TYPES],
  ["docs/receiver.md", Object.keys(ANSWERS)],
  [
    "docs/errors.md",
    [...read("packages/core/src/errors.ts").matchAll(/\| "(\w+)"/g)].map(([, code]) => code),
  ],
])("%s leaves nothing out", (page, names) => {
  expect(names.length).toBeGreaterThan(10);
  expect(names.filter((name) => !read(page).includes(`\`${name}\``))).toEqual([]);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    read(path)
      .match(/^#+ .*/gm)
      .map((line) =>
        line
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .trim()
          .replaceAll(" ", "-"),
      );
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
