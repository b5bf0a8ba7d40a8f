// The merchant's metrics. They are kept in the store too, so that a new process needs no call.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import type { Pacing } from "../client/types.ts";
import { UniBeeApiError, UniBeeKitError } from "../errors.ts";
import type { MerchantMetric } from "../events/models/index.ts";
import { type Notes, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { nearestName } from "../input/nearest-name.ts";
import { MINUTE_MS, waitAtMost } from "../runtime/timing.ts";
import type { Receiver } from "../webhooks/feature.ts";
import type { Kind } from "./counter.ts";
import { METRICS_KEY } from "./keys.ts";

export interface Metric {
  code: string;
  kind: Kind;
  isBilled: boolean;
  /** Each renewal bills its whole total. */
  neverRestarts?: true | undefined;
  /** The products with a plan that limits it or has a price for it, where that is known. */
  productIds?: number[] | undefined;
}

export interface Metrics {
  /** What this process knows already. */
  peek(code: string): Metric | undefined;
  /** With `since`, a list that is older than that is read again first, if UniBee is quick. */
  lookUp(code: string, since?: number): Promise<Metric | undefined>;
  /** Rejects for a code that UniBee does not have. */
  find(code: string): Promise<Metric>;
  /** Asks UniBee nothing, and so is empty until the meter has been used. */
  saved(): Promise<Metric[]>;
  all(): Promise<Metric[]>;
}

/** Version 0.2.0 saved no `readAt`. */
interface MetricList {
  metrics: Metric[];
  readAt?: number | undefined;
}

/** By UniBee's `aggregationType` and `type`. */
const KINDS: Record<number, Kind> = { 1: "count", 2: "unique", 3: "latest", 4: "max", 5: "sum" };
const [METERED, RECURRING] = [2, 3];

const REFRESH_MS = 5 * MINUTE_MS;
/** How often a code that is not known, or a doubt about one that is, may cost a call. */
const REREAD_MS = 10_000;
const QUICK_MS = 2000;

export function toMetric({ code = "", aggregationType, type }: MerchantMetric): Metric {
  return {
    code,
    kind: KINDS[aggregationType || 1] ?? "sum",
    isBilled: type === METERED || type === RECURRING,
    neverRestarts: type === RECURRING || undefined,
  };
}

/** For each metric's id, the products that have it. Gives nothing if UniBee lists no plan. */
async function readProducts(client: Client, pacing: Pacing) {
  const products = await toArray(client.products.list({}, pacing));
  const productIds = [...new Set([0, ...products.map(({ id = 0 }) => id)])];
  const plans = await toArray(client.plans.list({ productIds }, pacing));
  // A database error looks like an empty list.
  if (products.length === 0 || plans.length === 0) return undefined;

  const byMetric = new Map<number | undefined, Set<number>>();
  for (const { plan, metricPlanLimits } of plans) {
    const { metricLimits, metricMeteredCharge, metricRecurringCharge, productId = 0 } = plan;
    const lines = [metricPlanLimits, metricLimits, metricMeteredCharge, metricRecurringCharge];
    for (const { metricId } of lines.flatMap((line) => line ?? []))
      byMetric.set(metricId, (byMetric.get(metricId) ?? new Set<number>()).add(productId));
  }
  return byMetric;
}

export function createMetrics(client: Client, notes: Notes, receiver: Receiver): Metrics {
  let known: MetricList | undefined;
  let reading: { at: number; list: Promise<MetricList> } | undefined;
  let refreshAt = 0;
  let quickReadAt = 0;

  const named = (code: string, list: MetricList | undefined) =>
    list?.metrics.find((metric) => metric.code === code);

  async function readUniBee(pacing: Pacing): Promise<MetricList> {
    const readAt = Date.now();
    const listed = await toArray(client.metrics.list({}, pacing));
    if (listed.length === 0) {
      const message =
        "UniBee lists no metric. Define one in its portal, or try again if its database has failed.";
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    // Nobody is locked out because the plans cannot be read.
    const products = await readProducts(client, pacing).catch(() => undefined);
    const metrics = listed
      .filter(({ archived }) => !archived)
      .map((row) => {
        const metric = toMetric(row);
        const earlier = named(metric.code, known)?.productIds;
        return { ...metric, productIds: products ? [...(products.get(row.id) ?? [])] : earlier };
      });
    const list = { metrics, readAt };
    await notes.update(METRICS_KEY, () => list, TEN_YEARS_MS);
    known = list;
    refreshAt = readAt + (products ? REFRESH_MS : MINUTE_MS);
    return list;
  }

  /** Shares any reading that began after `since`. */
  function reread(since = Date.now() - REREAD_MS, pacing: Pacing = {}): Promise<MetricList> {
    if (reading && reading.at >= since) return reading.list;
    reading = { at: Date.now(), list: readUniBee(pacing) };
    reading.list.catch(() => {
      reading = undefined;
    });
    return reading.list;
  }

  async function readStore(): Promise<void> {
    const stored = await notes.read<MetricList>(METRICS_KEY);
    if (!stored || (known && (known.readAt ?? 0) >= (stored.readAt ?? 0))) return;
    known = stored;
    refreshAt = (stored.readAt ?? 0) + REFRESH_MS;
  }

  /** Another server may have done it already. */
  async function refresh(): Promise<void> {
    await readStore();
    if (Date.now() - (known?.readAt ?? 0) < MINUTE_MS) return;
    await reread(undefined, { background: true, urgentAfterMs: 500, signal: receiver.closing });
  }

  function peek(code: string): Metric | undefined {
    if (known && Date.now() >= refreshAt && !receiver.isClosing()) {
      refreshAt = Date.now() + MINUTE_MS;
      // The list that is known stays in use.
      receiver.track(refresh()).catch(() => {});
    }
    return named(code, known);
  }

  async function lookUp(code: string, since = 0): Promise<Metric | undefined> {
    if (!named(code, known)) await readStore();
    if (!named(code, known)) return named(code, await reread());
    if ((known?.readAt ?? 0) < since && Date.now() - quickReadAt > REREAD_MS) {
      await waitAtMost<unknown>(QUICK_MS, reread(since), () => {}).catch(() => {});
      quickReadAt = Date.now();
    }
    return peek(code);
  }

  async function saved(): Promise<Metric[]> {
    await readStore();
    return known?.metrics ?? [];
  }

  return {
    peek,
    lookUp,
    saved,
    async all() {
      const metrics = await saved();
      return metrics.length > 0 ? metrics : (await reread()).metrics;
    },
    async find(code) {
      const found = await lookUp(code);
      if (found) return found;
      const codes = (known?.metrics ?? []).map((metric) => metric.code);
      const nearest = nearestName(code, codes, 0.4);
      const advice = nearest ? `Did you mean "${nearest}"?` : `It has: ${codes.join(", ")}.`;
      throw new UniBeeKitError(
        "invalid_input",
        `UniBee has no metric ${JSON.stringify(code)}. ${advice}`,
      );
    },
  };
}
