import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

export async function stopProcess(child, signal = "SIGKILL") {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const exited = once(child, "exit");
  child.kill(signal);
  await exited;
}

/** Resolves with the match once a child has printed something like `pattern`. */
export function outputMatching(child, pattern) {
  return new Promise((resolve, reject) => {
    let output = "";
    function collect(chunk) {
      output += chunk;
      const match = pattern.exec(output);
      if (!match) return;
      for (const stream of [child.stdout, child.stderr]) stream?.off("data", collect);
      resolve(match);
    }
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", collect);
    child.once("exit", () => reject(new Error(`Ended before printing ${pattern}:\n${output}`)));
  });
}

/** The next message from a forked child. */
export function nextMessage(child) {
  return new Promise((resolve, reject) => {
    const ended = (code) => reject(new Error(`A child process ended with ${code}`));
    child.once("exit", ended).once("message", (message) => {
      child.off("exit", ended);
      resolve(message);
    });
  });
}

export async function until(what, condition, { limitMs = 60_000, everyMs = 50 } = {}) {
  for (const giveUpAt = Date.now() + limitMs; !(await condition()); await sleep(everyMs)) {
    if (Date.now() > giveUpAt) throw new Error(`Gave up waiting for ${what}`);
  }
}
