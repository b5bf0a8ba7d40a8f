import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { explore } from "./explore.ts";
import { wrongRows } from "./tables.ts";

const FILES = ["transactions", "ledger", "period", "next-step"];
const { SyntaxKind } = ts;
const OPERATORS = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken];

/** The rules as one script. They import only each other. */
const script = FILES.map((name) => {
  const url = new URL(`../../packages/core/src/gateway/rules/${name}.ts`, import.meta.url);
  const options = { compilerOptions: { target: "esnext", module: "esnext", removeComments: true } };
  return ts.transpileModule(readFileSync(url, "utf8"), options).outputText;
})
  .join("\n")
  .replace(/^import .*$/gm, "");
const names = [...script.matchAll(/^export (?:const|function) (\w+)/gm)].map(([, name]) => name);
const load = (code) => new Function(`${code.replace(/^export /gm, "")}; return { ${names} };`)();

/** Every condition of an `if` or a `?`, and each side of every `&&` and `||`. */
function conditionsIn(node, found = []) {
  if (ts.isIfStatement(node)) found.push(node.expression);
  if (ts.isConditionalExpression(node)) found.push(node.condition);
  if (ts.isBinaryExpression(node) && OPERATORS.includes(node.operatorToken.kind))
    found.push(node.left, node.right);
  ts.forEachChild(node, (child) => void conditionsIn(child, found));
  return found;
}

test("every order of up to six happenings in a period agrees with the oracle", () => {
  const { played, flaw } = explore(load(script));
  expect(flaw).toBeUndefined();
  expect(played).toBeGreaterThan(80_000);
});

test("every row of the tables has its answer", () => {
  expect(wrongRows(load(script))).toEqual([]);
});

test("inverting any one condition fails one of those two", () => {
  expect(wrongRows(load(script))).toEqual([]);
  const conditions = conditionsIn(ts.createSourceFile("rules.js", script, "esnext", true));
  const unnoticed = conditions.filter((node) => {
    const rules = load(
      `${script.slice(0, node.getStart())}!(${node.getText()})${script.slice(node.end)}`,
    );
    try {
      return wrongRows(rules).length === 0 && !explore(rules).flaw;
    } catch {
      return false;
    }
  });
  expect(
    unnoticed.map((node) => `${node.getText()} in ${node.parent.getText().slice(0, 80)}`),
  ).toEqual([]);
  expect(conditions.length).toBeGreaterThan(150);
});
