// The merchant's metrics. They are kept in the store too, so that a new process needs no call.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import { UniBeeApiError, UniBeeKitError } from "../errors.ts";
import { METRICS_KEY } from "../idempotency/keys.ts";
import type { Notes } from "../idempotency/notes.ts";
import { nearestName } from "../input/nearest-name.ts";
import type { Kind } from "./counter.ts";

export interface Metric {
  code: string;
  kind: Kind;
  isBilled: boolean;
}

export interface Metrics {
  all(): Promise<Metric[]>;
  /** Rejects for a code that UniBee does not have. */
  find(code: string): Promise<Metric>;
}

const KINDS: Kind[] = ["count", "count", "unique", "latest", "max", "sum"];
/** How often a code that is not known may cost a call. */
const REREAD_MS = 10_000;

export function createMetrics(client: Client, notes: Notes): Metrics {
  let reading: { at: number; metrics: Promise<Metric[]> } | undefined;
  const saved = async () => (await notes.read<{ metrics: Metric[] }>(METRICS_KEY))?.metrics ?? [];

  async function read(): Promise<Metric[]> {
    const metrics = (await toArray(client.metrics.list({}))).map(
      ({ code = "", aggregationType = 1, type = 1 }) => ({
        code,
        kind: KINDS[aggregationType] ?? "sum",
        isBilled: type === 2 || type === 3,
      }),
    );
    if (metrics.length === 0) {
      const message =
        "UniBee lists no metric. Define one in its portal, or try again if its database has failed.";
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    await notes.update(METRICS_KEY, () => ({ metrics }));
    return metrics;
  }

  function reread(): Promise<Metric[]> {
    if (reading && Date.now() - reading.at < REREAD_MS) return reading.metrics;
    reading = { at: Date.now(), metrics: read() };
    reading.metrics.catch(() => {
      reading = undefined;
    });
    return reading.metrics;
  }

  return {
    all: saved,
    async find(code) {
      const known = await saved();
      const all = known.some((metric) => metric.code === code) ? known : await reread();
      const found = all.find((metric) => metric.code === code);
      if (found) return found;
      const codes = all.map((metric) => metric.code);
      const nearest = nearestName(code, codes, 0.4);
      const advice = nearest ? `Did you mean "${nearest}"?` : `It has: ${codes.join(", ")}.`;
      throw new UniBeeKitError(
        "invalid_input",
        `UniBee has no metric ${JSON.stringify(code)}. ${advice}`,
      );
    },
  };
}
