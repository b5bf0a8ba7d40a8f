import type { AsyncLocalStorage } from "node:async_hooks";
import type { TracingChannel } from "node:diagnostics_channel";
import {
  type Attributes,
  context,
  metrics,
  type Span,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { channels, type TracedError } from "unibee-kit";

const BUCKETS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300];

type Fields = { outcome?: string; error?: TracedError };

/** Call it once, after your OpenTelemetry SDK has started. It gives a function that undoes it. */
export function instrumentBilling(): () => void {
  const tracer = trace.getTracer("unibee-kit");
  const durations = metrics.getMeter("unibee-kit").createHistogram("billing.duration", {
    unit: "s",
    advice: { explicitBucketBoundaries: BUCKETS },
  });
  const running = new WeakMap<object, { span: Span; startedAt: number }>();

  const undo = Object.entries(channels).map(([operation, channel]) => {
    // Node runs the operation inside a bound store's `run`, which makes its span the active one.
    function run(message: object, work: () => unknown) {
      const span = tracer.startSpan(`billing ${operation}`);
      running.set(message, { span, startedAt: performance.now() });
      return context.with(trace.setSpan(context.active(), span), work);
    }
    const activating = { run } as unknown as AsyncLocalStorage<unknown>;
    function onEnd(message: unknown) {
      const { span, startedAt = 0 } = running.get(message as object) ?? {};
      if (!span) return;
      const { error, ...fields } = message as Fields;
      if (error) span.setStatus({ code: SpanStatusCode.ERROR, message: error.code ?? error.name });
      span.setAttributes(fields as Attributes).end();
      // Ids go on the span only: in a metric, each would make a series of its own.
      const outcome = error ? "error" : (fields.outcome ?? "done");
      durations.record((performance.now() - startedAt) / 1000, { operation, outcome });
    }
    const { start, asyncEnd } = channel as TracingChannel;
    start.bindStore(activating);
    asyncEnd.subscribe(onEnd);
    return () => [start.unbindStore(activating), asyncEnd.unsubscribe(onEnd)];
  });
  return () => undo.map((unsubscribe) => unsubscribe());
}
