// What the kit publishes on `diagnostics_channel`: ids and outcomes, and never a key or a payload.
import { type TracingChannel, tracingChannel } from "node:diagnostics_channel";
import { UniBeeKitError } from "../errors.ts";
import type { DeliveryResult, ReconcileCounts } from "./outcomes.ts";

interface MoneyContext {
  gatewayId: number;
  paymentId?: string | undefined;
  invoiceId?: string | undefined;
  refundId?: string | undefined;
}

/** Each channel's context. Its optional fields are filled in by `asyncEnd`. */
export interface ChannelContexts {
  delivery: {
    source: "delivery" | "queue" | "recovery";
    eventId?: string | undefined;
    eventType?: string | undefined;
    outcome?: DeliveryResult;
  };
  listener: { eventId: string; eventType: string; name: string | undefined; attempt: number };
  charge: MoneyContext & { attempt: number; outcome?: string };
  refund: MoneyContext & { attempt: number; outcome?: string };
  report: MoneyContext & { status: string; outcome?: "reported" | "superseded" };
  sync: { userId?: number | undefined; outcome?: "active" | "inactive" };
  reconcile: Partial<ReconcileCounts> & { outcome?: "done" | "skipped" | "errors" };
  api: { method: string; path: string };
}

/** In place of what was thrown, whose message and fields could hold anything. */
export interface TracedError {
  name: string;
  /** One of the kit's own codes. */
  code: string | undefined;
}

export type ChannelName = keyof ChannelContexts;
export type ChannelContext<Name extends ChannelName> = ChannelContexts[Name] & {
  error?: TracedError;
};
export type Channels = {
  readonly [Name in ChannelName]: TracingChannel<unknown, ChannelContext<Name>>;
};

const open = <Name extends ChannelName>(name: Name) =>
  tracingChannel(`unibee-kit.${name}`) as Channels[Name];

/**
 * Tracing channels, named `unibee-kit.<name>`. They cost nothing while nobody listens.
 *
 * @example
 * channels.charge.asyncEnd.subscribe((context) => console.log(context));
 */
export const channels: Channels = {
  delivery: open("delivery"),
  listener: open("listener"),
  charge: open("charge"),
  refund: open("refund"),
  report: open("report"),
  sync: open("sync"),
  reconcile: open("reconcile"),
  api: open("api"),
};

export const isTraced = (name: ChannelName): boolean =>
  (channels[name] as unknown as { hasSubscribers: boolean }).hasSubscribers;

/** Runs `work` on a channel. Neither its result nor its error is published, only `describe`'s fields. */
export function trace<Name extends ChannelName, T>(
  name: Name,
  context: ChannelContexts[Name],
  work: () => T,
  describe?: (result: Awaited<T>) => Partial<ChannelContexts[Name]>,
): T | Promise<Awaited<T>> {
  if (!isTraced(name)) return work();
  return new Promise((resolve, reject) => {
    let ending: () => void;
    async function run(): Promise<void> {
      try {
        const result = await work();
        ending = () => resolve(result);
        Object.assign(context, describe?.(result));
      } catch (error) {
        ending = () => reject(error);
        const code = error instanceof UniBeeKitError ? error.code : undefined;
        throw { name: String(Object(error).name ?? typeof error), code } satisfies TracedError;
      }
    }
    const traced = (channels[name] as TracingChannel).tracePromise(
      run,
      context,
    ) as unknown as Promise<void>;
    traced.then(
      () => ending(),
      () => ending(),
    );
  });
}
