import { fork } from "node:child_process";
import { nextMessage, stopProcess } from "../support/processes.ts";

/** Starts a script of this folder, and waits for its first message. */
export async function startChild(file, settings, flags = []) {
  const child = fork(new URL(file, import.meta.url), [JSON.stringify(settings)], {
    execArgv: ["--import", "tsx", ...flags],
  });
  return {
    first: await nextMessage(child),
    ask: (question = "counters") => child.send(question) && nextMessage(child),
    stop: () => stopProcess(child),
  };
}
