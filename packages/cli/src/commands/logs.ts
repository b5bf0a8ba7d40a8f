import { eventIdOf, isAcknowledgement } from "@unibee-kit/core/internal";
import { type EndpointChoice, findEndpoint } from "../find-endpoint.ts";
import { type CommonOptions, clientFor, readSettings } from "../input/settings.ts";
import { excerpt, printJson, printLine, timeOf } from "../output.ts";

interface LogsOptions extends CommonOptions, EndpointChoice {
  failed?: boolean;
  since?: Date;
  limit: number;
}

export async function logs(options: LogsOptions): Promise<void> {
  const client = clientFor(readSettings(options));
  const endpointId = await findEndpoint(client, options);
  const oldest = Math.floor((options.since?.getTime() ?? 0) / 1000);

  const rows = [];
  for await (const row of client.webhookEndpoints.logs({ endpointId })) {
    if (row.createTime < oldest) break;
    const acknowledged = isAcknowledgement(row.response);
    if (options.failed && acknowledged) continue;
    rows.push({
      logId: row.id,
      at: timeOf(new Date(row.createTime * 1000)),
      type: row.webhookEvent,
      eventId: eventIdOf(row) ?? null,
      attempt: (row.reconsumeCount ?? 0) + 1,
      acknowledged,
      response: excerpt(row.response ?? "", 500),
    });
    if (rows.length >= options.limit) break;
  }

  if (options.json) return printJson(rows);
  if (rows.length === 0) return printLine(`No ${options.failed ? "failed " : ""}deliveries.`);
  const typeWidth = rows.reduce((widest, { type }) => Math.max(widest, type.length), 0);
  for (const { at, type, eventId, attempt, acknowledged, response } of rows) {
    printLine(
      ["dim", at],
      acknowledged ? ["green", "ok    "] : ["red", "failed"],
      type.padEnd(typeWidth),
      `${eventId ?? "unreadable"} try ${attempt}`,
      acknowledged ? "" : excerpt(response),
    );
  }
}
