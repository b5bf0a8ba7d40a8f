// Holds the core's imports to the table of layers in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "./support/programs.ts";

const CORE = join(root, "packages/core/src");

const page = readFileSync(join(root, "docs/architecture.md"), "utf8");
const table = page.split("## Layers of the core")[1].split("\n## ")[0];
const rows = [...table.matchAll(/^\| ([\w ]+) \| `(\w+)` \|[^|]+\|([^|]*)\|$/gm)].map(
  ([, layer, folder, alsoImports]) => ({
    layer,
    folder,
    alsoImports: [...alsoImports.matchAll(/`(.+?)`/g)].map(([, path]) => path),
  }),
);

/** The core's own files that each file imports, whether for their code or their types. */
const importsOf = new Map(
  readdirSync(CORE, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .map((file) => {
      const { importedFiles } = ts.preProcessFile(readFileSync(join(CORE, file), "utf8"));
      const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
      return [file, own.map(({ fileName }) => join(dirname(file), fileName))];
    }),
);

const isIn = (file, path) => file === path || file.startsWith(`${path}/`);

test("the page lists every folder of the core", () => {
  const folders = readdirSync(CORE, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(rows.map(({ folder }) => folder).sort()).toEqual(folders.map(({ name }) => name).sort());
});

test.each(rows)("$folder imports only what the page allows", ({ folder, alsoImports }) => {
  const position = rows.findIndex((row) => row.folder === folder);
  const baseAbove = rows.slice(0, position).filter(({ layer }) => layer === "Base");
  const allowed = ["errors.ts", folder, ...baseAbove.map((row) => row.folder), ...alsoImports];
  const imports = [...importsOf]
    .filter(([file]) => isIn(file, folder))
    .flatMap(([file, targets]) => targets.map((target) => ({ file, target })));

  expect(imports.filter(({ target }) => !allowed.some((path) => isIn(target, path)))).toEqual([]);
  for (const path of alsoImports) {
    expect(imports.map(({ target }) => isIn(target, path))).toContain(true);
  }
});

// UniBee's models contain each other: an invoice has its payment, and a payment its invoice.
const isModel = (file) => isIn(file, "events/models");

test("no files import each other in a circle", () => {
  const circles = [];
  const visited = new Set();
  function visit(file, path) {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    if (visited.has(file)) return;
    visited.add(file);
    for (const target of importsOf.get(file) ?? []) visit(target, [...path, file]);
  }
  visit("index.ts", []);
  visit("internal.ts", []);
  visit("node.ts", []);

  expect([...importsOf.keys()].filter((file) => !visited.has(file))).toEqual([]);
  expect(circles.filter((circle) => !circle.every(isModel))).toEqual([]);
});
