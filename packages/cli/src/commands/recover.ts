import { createBodyReader, messageOf, RESEND_WINDOW_MS, scanLog } from "@unibee-kit/core/internal";
import progress from "cli-progress";
import { EXIT, usageError } from "../exit-codes.ts";
import { type EndpointChoice, findEndpoint } from "../find-endpoint.ts";
import { type CommonOptions, clientFor, readSettings } from "../input/settings.ts";
import { printJson, printLine, printWarning, timeOf } from "../output.ts";
import { postEvent, type Reply, signedHeaders, type Target } from "../post-event.ts";

interface RecoverOptions extends CommonOptions, Target, Omit<EndpointChoice, "to"> {
  since: Date;
  dryRun?: boolean;
}

/** A minute more, so that `--since 60d` passes. */
const LOG_KEPT_MS = RESEND_WINDOW_MS + 60_000;

export async function recover(options: RecoverOptions): Promise<void> {
  const settings = readSettings(options);
  if (options.since.getTime() < Date.now() - LOG_KEPT_MS) {
    throw usageError("--since can be 60d at most: UniBee keeps its log no longer.");
  }
  const client = clientFor(settings);
  const source = { client, endpointId: await findEndpoint(client, options) };
  const { scanned, missed, unreadableLogIds } = await scanLog(source, options.since);
  const readBody = createBodyReader(source);

  async function resend(event: (typeof missed)[number]): Promise<Reply> {
    try {
      const body = await readBody(event);
      if (body !== undefined)
        return await postEvent(options, signedHeaders(settings.apiKey, body), body);
      return { acknowledged: false, reason: "its row has left the log" };
    } catch (error) {
      return { acknowledged: false, reason: messageOf(error) };
    }
  }

  // It draws on stderr, and only on a terminal.
  const bar = new progress.SingleBar(
    { format: "{bar} {value}/{total} events", clearOnComplete: true, linewrap: true },
    progress.Presets.shades_classic,
  );
  if (!options.dryRun) bar.start(missed.length, 0);
  const events = [];
  for (const event of missed) {
    const { eventId, type, firstAttemptAt } = event;
    events.push({ eventId, type, firstAttemptAt, ...(options.dryRun ? {} : await resend(event)) });
    bar.increment();
  }
  bar.stop();

  const recovered = events.filter(({ acknowledged }) => acknowledged).length;
  const failed = options.dryRun ? 0 : events.length - recovered;
  if (failed > 0 || unreadableLogIds.length > 0) process.exitCode = EXIT.found;
  if (options.json) return printJson({ scanned, recovered, failed, events, unreadableLogIds });

  for (const { eventId, type, firstAttemptAt, acknowledged, reason, fix = "" } of events) {
    const line = `${timeOf(firstAttemptAt)} ${type} ${eventId}`;
    if (options.dryRun) printLine(["yellow", "would send"], line);
    else if (acknowledged) printLine(["green", "recovered"], line);
    else printLine(["red", "failed   "], `${line}: ${reason}. ${fix}`);
  }
  const done = options.dryRun ? "none sent (dry run)" : `${recovered} recovered, ${failed} failed`;
  printLine(`${scanned} log rows read, ${missed.length} never acknowledged, ${done}.`);
  if (unreadableLogIds.length > 0) {
    printWarning(
      `Log rows ${unreadableLogIds.join(", ")} hold no readable event. Look at them in the portal.`,
    );
  }
}
