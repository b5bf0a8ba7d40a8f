import type { EventType } from "@unibee-kit/core";
import { buildDelivery } from "@unibee-kit/testing";
import { EXIT, usageError } from "../exit-codes.ts";
import { checkFields, type Data, readDataFile, setField } from "../input/event-data.ts";
import { type CommonOptions, readSettings } from "../input/settings.ts";
import { printJson, printLine } from "../output.ts";
import { postEvent, type Target } from "../post-event.ts";

interface TriggerOptions extends CommonOptions, Target {
  data?: string;
  set?: string[];
  gatewayId: number;
}

export async function trigger(event: string, options: TriggerOptions): Promise<void> {
  const { apiKey } = readSettings(options);
  const build = (overrides: Data) =>
    buildDelivery(event as EventType, overrides, { apiKey, gatewayId: options.gatewayId });

  const fromFile = options.data === undefined ? {} : readDataFile(options.data);
  if (fromFile.eventType !== undefined && fromFile.eventType !== event) {
    throw usageError(
      `${options.data} has the eventType ${fromFile.eventType}, not ${event}. Make the two agree.`,
    );
  }
  checkFields(fromFile, JSON.parse(build({}).body), String(options.data));
  const data: Data = JSON.parse(build(fromFile).body);
  for (const assignment of options.set ?? []) setField(data, assignment);

  const { headers, body } = build(data);
  const reply = await postEvent(options, headers, body);
  if (!reply.acknowledged) process.exitCode = reply.status ? EXIT.found : EXIT.unreachable;

  const sent = `${data.eventType} ${data.eventId}`;
  if (options.json) return printJson({ type: data.eventType, eventId: data.eventId, ...reply });
  if (reply.acknowledged) return printLine(["green", "acknowledged"], sent);
  printLine(
    ["red", "not acknowledged"],
    `${sent}: ${reply.reason}. UniBee would try 7 more times.`,
  );
  printLine(["dim", "fix:"], reply.fix ?? "");
}
