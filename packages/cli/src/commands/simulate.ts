import { createInterface } from "node:readline";
import { money } from "@unibee-kit/core/internal";
import { type Activity, createSimulator, type Simulator } from "@unibee-kit/testing";
import { usageError } from "../exit-codes.ts";
import { readPlansFile } from "../input/plans-file.ts";
import { type CommonOptions, readSettings } from "../input/settings.ts";
import { excerpt, printError, printJson, printLine, printWarning } from "../output.ts";
import { createPrompt, PROMPT_HELP } from "./simulate-prompt.ts";

interface SimulateOptions extends CommonOptions {
  to: string;
  port: number;
  gatewayId: number;
  plans?: string;
}

export async function simulate(options: SimulateOptions): Promise<void> {
  const unibee = await start(options);
  function showHelp(): void {
    if (options.json) printJson({ kind: "help", lines: PROMPT_HELP });
    else for (const line of PROMPT_HELP) printLine(["dim", line]);
  }
  const { url, gatewayId } = unibee;
  const plans = unibee.plans.map(({ id, planName, amount, currency }) => ({
    id,
    planName,
    amount,
    currency,
  }));
  if (options.json) printJson({ kind: "listening", url, gatewayId, plans });
  else {
    printLine(`Simulating UniBee at ${unibee.url}, with External Gateway ${unibee.gatewayId}.`);
    printLine(`Events go to ${options.to}. Start your app with UNIBEE_BASE_URL=${unibee.url}`);
    printLine(
      `Plans: ${plans.map((plan) => `${plan.id} ${plan.planName} (${money(plan)})`).join(", ")}`,
    );
    showHelp();
  }

  const run = createPrompt(
    unibee,
    (result) =>
      options.json
        ? printJson({ kind: "done", ...result })
        : printLine(Object.entries(result).flat().join(" ")),
    showHelp,
  );
  const lines = createInterface({ input: process.stdin });
  await new Promise((stop) => {
    process.once("SIGINT", stop).once("SIGTERM", stop);
    // In turn, so that a piped script can refund what it has just renewed. Its end stops nothing.
    let turn: Promise<unknown> = Promise.resolve();
    lines.on("line", (line) => {
      turn = turn.then(() => (line.trim() === "quit" ? stop(line) : run(line))).catch(printError);
    });
  });
  lines.close();
  process.stdin.destroy();
  await unibee.close();
}

async function start(options: SimulateOptions): Promise<Simulator> {
  const { apiKey, gatewayKey } = readSettings(options);
  if (!gatewayKey)
    printWarning("UNIBEE_GATEWAY_KEY is not set, so signed reports will be refused.");
  return createSimulator({
    ...(options.plans !== undefined && readPlansFile(options.plans)),
    // The app's store outlives this process, and must not take a new user for an earlier one.
    firstUserId: Date.now(),
    apiKey,
    gatewayKeys: { [options.gatewayId]: gatewayKey ?? crypto.randomUUID() },
    webhookUrl: options.to,
    port: options.port,
    realTime: true,
    onActivity: options.json ? ({ body: _, ...activity }) => printJson(activity) : printActivity,
  }).catch((error) => {
    if (error.code !== "EADDRINUSE" && error.code !== "EACCES") throw error;
    throw usageError(`Port ${options.port} is taken or not allowed. Choose another with --port.`);
  });
}

function printActivity(activity: Activity): void {
  const time = new Date().toTimeString().slice(0, 8);
  if (activity.kind === "call") {
    const { method, path, code, message, lost } = activity;
    const ending = lost ? "ran, answer dropped" : message || "ok";
    printLine(["dim", time], `<- ${method} ${path}`, [
      code === 0 && !lost ? "green" : "red",
      ending,
    ]);
    return;
  }
  const { type, attempt, status, response, acknowledged } = activity;
  const retry = attempt < 8 ? `retry in ${attempt} min` : "given up";
  const ending = acknowledged
    ? "acknowledged"
    : `${status ?? "no answer"} ${excerpt(response)}; ${retry}`;
  printLine(["dim", time], `-> ${type}`, [acknowledged ? "green" : "red", ending]);
}
