import { checkAccount } from "../doctor/account-checks.ts";
import { checkEndpoint, type Probe } from "../doctor/endpoint-checks.ts";
import { type Finding, skipped } from "../doctor/finding.ts";
import { EXIT } from "../exit-codes.ts";
import type { EndpointChoice } from "../find-endpoint.ts";
import { type CommonOptions, clientFor, readSettings } from "../input/settings.ts";
import { printJson, printLine, type Tone } from "../output.ts";

interface DoctorOptions extends CommonOptions, Probe, Omit<EndpointChoice, "to"> {}

const TONES: Record<Finding["level"], Tone> = {
  ok: "green",
  warn: "yellow",
  fail: "red",
  skip: "dim",
};

export async function doctor(options: DoctorOptions): Promise<void> {
  const settings = readSettings(options);
  const client = settings.baseUrl ? clientFor(settings) : undefined;
  const findings = [
    ...(await checkEndpoint(settings.apiKey, options)),
    ...(client
      ? await checkAccount(client, options)
      : [
          skipped(
            "account",
            "The UniBee account was not checked.",
            "Set UNIBEE_BASE_URL or pass --base-url.",
          ),
        ]),
  ];

  const count = (wanted: Finding["level"]): number =>
    findings.filter(({ level }) => level === wanted).length;
  const ok = count("fail") === 0;
  if (!ok) process.exitCode = findings[0]?.check === "reachable" ? EXIT.unreachable : EXIT.found;
  if (options.json) return printJson({ ok, findings });

  for (const { level, message, fix } of findings) {
    printLine([TONES[level], level.padEnd(4)], message);
    if (fix) printLine("    ", ["dim", "fix:"], fix);
  }
  printLine(`${count("ok")} ok, ${count("warn")} to consider, ${count("fail")} failed.`);
}
