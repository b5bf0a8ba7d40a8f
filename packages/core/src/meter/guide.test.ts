// The app at the top of docs/usage.md, run as it is printed there.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "#support/net";
import { outputMatching } from "#support/processes";
import { root, startNode } from "#support/programs";

test("the guide's app gives the answers that the guide promises", async () => {
  const guide = readFileSync(join(root, "docs/usage.md"), "utf8");
  const file = join(root, "test/.output/usage-guide.mjs");
  mkdirSync(join(root, "test/.output"), { recursive: true });
  writeFileSync(file, /```js\n(.*?)```/s.exec(guide)[1]);
  onTestFinished(() => rmSync(file));
  const { child } = startNode([file], { env: { PORT: await freePort() } });
  const [origin] = await outputMatching(child, /http:\S+(?=\s)/);

  const commands = [...guide.matchAll(/^curl (-d "" )?"http:\/\/[\d.:]+(\S+)" +# (.*)/gm)];
  expect(commands).toHaveLength(7);
  for (const [, isPost, path, promised] of commands) {
    const answer = await fetch(origin + path, { method: isPost ? "POST" : "GET" });
    expect([path, (await answer.text()).trim()]).toEqual([path, promised]);
  }
});
