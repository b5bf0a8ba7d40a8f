import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { freePort } from "./net.ts";
import { outputMatching, stopProcess } from "./processes.ts";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cliPath = join(root, "dist/cli.js");

/** A folder for one test, with the given files in it. */
function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "unibee-kit-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** The child gets none of this shell's settings, so that a real key or server is never used. */
export function startNode(
  args,
  { env, cwd = root, onTestFinished: cleanUp = onTestFinished } = {},
) {
  const child = spawn(process.execPath, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  cleanUp(() => stopProcess(child));
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    child[name].setEncoding("utf8").on("data", (chunk) => {
      output[name] += chunk;
    });
  }
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

export const startCli = (args, env, files) =>
  startNode([cliPath, ...args], { env, cwd: folderWith(files) });
export const runCli = (args, env, files) => startCli(args, env, files).ended;

export const envFor = (unibee) => ({
  UNIBEE_API_KEY: unibee.apiKey,
  UNIBEE_GATEWAY_KEY: unibee.gatewayKey,
  UNIBEE_BASE_URL: unibee.url,
});

export async function startExample(name, env) {
  const port = env?.PORT ?? (await freePort());
  const program = startNode(["--import", "tsx", `examples/${name}/server.ts`], {
    env: { ...env, PORT: port },
  });
  const [url] = await outputMatching(program.child, /http:\S+(?=\s)/);
  return { ...program, url };
}
