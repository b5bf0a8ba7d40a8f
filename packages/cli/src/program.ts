import { printable } from "@unibee-kit/core/internal";
import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { doctor } from "./commands/doctor.ts";
import { logs } from "./commands/logs.ts";
import { recover } from "./commands/recover.ts";
import { simulate } from "./commands/simulate.ts";
import { trigger } from "./commands/trigger.ts";
import { parseDuration, parseSince, parseUrl, wholeNumber } from "./input/arguments.ts";

const FOOTER = `
Settings come from the environment or a .env file. Keys are never taken from flags.
  UNIBEE_API_KEY       signs events and calls the API
  UNIBEE_GATEWAY_KEY   the External Gateway's key, for simulate
  UNIBEE_BASE_URL      UniBee's address, or the simulator's

Exit codes: 0 all is well, 1 a fault was found, 2 wrong usage or settings,
3 the app or UniBee's API could not be used.`;

export function createProgram(): Command {
  const program = new Command("unibee-kit")
    .description("Develop and operate a UniBee integration, with no account and no tunnel.")
    .version(manifest.version)
    .addHelpText("afterAll", FOOTER)
    .configureOutput({
      // A key given as a flag by mistake must not be echoed.
      outputError: (text, write) =>
        write(`${printable(text.replace(/(unknown option '[^=']*)=[^\n]*'/, "$1'")).trim()}\n`),
    })
    .exitOverride();

  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option("--json", "print JSON")
      .option("--dotenv <file>", "read settings from this file instead of ./.env");
  const to = ["--to <url>", "your app's webhook URL", parseUrl] as const;
  const baseUrl = ["--base-url <url>", "UniBee's address, instead of UNIBEE_BASE_URL"] as const;
  const timeout = [
    "--timeout <duration>",
    "how long to wait for the app (default: 70s)",
    parseDuration,
  ] as const;
  const gatewayId = ["--gateway-id <id>", "the External Gateway's id", wholeNumber(1), 71] as const;
  const endpoint = ["--endpoint <id or url>", "which of several endpoints to read"] as const;

  command("trigger", "send one signed event, and say whether UniBee would count it as delivered")
    .argument("<event>", "an event name, such as invoice.paid")
    .requiredOption(...to)
    .option("--data <file>", "a JSON file to merge into the sample body")
    .option("--set <path=value>", "set one field; can be repeated", (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .option(...gatewayId)
    .option(...timeout)
    .action(trigger);

  command("simulate", "run a stand-in for UniBee on 127.0.0.1, with a live log")
    .requiredOption(...to)
    .option("--port <port>", "where to listen; 0 picks a free port", wholeNumber(0, 65_535), 8088)
    .option("--plans <file>", "a JSON file with your own plans, discounts and metrics")
    .option(...gatewayId)
    .action(simulate);

  command("doctor", "check a webhook endpoint, and with a base URL its UniBee account too")
    .requiredOption(...to)
    .option("--event <event>", "send this real event type instead of a made-up one")
    .option(...baseUrl)
    .option(...endpoint)
    .option(...timeout)
    .action(doctor);

  command("logs", "list delivery attempts, newest first")
    .option("--failed", "only those that were not acknowledged")
    .option("--since <when>", "a duration such as 2h, or an ISO time with its zone", parseSince)
    .option("--limit <rows>", "how many to list", wholeNumber(1), 50)
    .option(...baseUrl)
    .option(...endpoint)
    .action(logs);

  command("recover", "sign events that were never acknowledged again, and post them to your app")
    .requiredOption(
      "--since <when>",
      "a duration such as 2h, or an ISO time with its zone",
      parseSince,
    )
    .requiredOption(...to)
    .option("--dry-run", "list the events, and send none")
    .option(...baseUrl)
    .option(...endpoint)
    .option(...timeout)
    .action(recover);

  return program;
}
