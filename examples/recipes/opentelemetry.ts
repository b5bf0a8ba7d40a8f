import type { TracingChannel } from "node:diagnostics_channel";
import { type Attributes, metrics, type Span, SpanStatusCode, trace } from "@opentelemetry/api";
import { channels, type TracedError } from "unibee-kit";

type Context = { outcome?: string; error?: TracedError };

/** Call it once, after your OpenTelemetry SDK has started. It gives a function that undoes it. */
export function instrumentBilling(): () => void {
  const tracer = trace.getTracer("unibee-kit");
  const durations = metrics
    .getMeter("unibee-kit")
    .createHistogram("billing.duration", { unit: "s" });
  const running = new WeakMap<object, { span: Span; startedAt: number }>();

  const undo = Object.entries(channels).map(([operation, channel]) => {
    function onStart(context: unknown) {
      const span = tracer.startSpan(`billing ${operation}`);
      running.set(context as object, { span, startedAt: performance.now() });
    }
    function onEnd(context: unknown) {
      const { span, startedAt = 0 } = running.get(context as object) ?? {};
      if (!span) return;
      const { error, ...fields } = context as Context;
      if (error) span.setStatus({ code: SpanStatusCode.ERROR, message: error.code ?? error.name });
      span.setAttributes(fields as Attributes).end();
      // Ids go on the span only: in a metric, each would make a series of its own.
      const outcome = error ? "error" : (fields.outcome ?? "done");
      durations.record((performance.now() - startedAt) / 1000, { operation, outcome });
    }
    const { start, asyncEnd } = channel as TracingChannel;
    start.subscribe(onStart);
    asyncEnd.subscribe(onEnd);
    return () => [start.unsubscribe(onStart), asyncEnd.unsubscribe(onEnd)];
  });
  return () => undo.map((unsubscribe) => unsubscribe());
}
