import type { ZodType } from "zod";
import type { GatewayErrorDetails } from "../errors.ts";
import type { MoneyKind } from "../idempotency/keys.ts";

export interface Result {
  status: string;
}

/** A payment or refund as UniBee has it now. */
export interface Live {
  gatewayId: number;
  pending: boolean;
  /** Whether UniBee counts the money as moved. */
  succeeded: boolean;
  /** Gathers all that the handler needs, so that nothing but the handler can fail under a claim. */
  prepare(): Promise<(call: HandlerCall) => unknown>;
}

export interface HandlerCall {
  idempotencyKey: string;
  attempt: number;
  signal: AbortSignal;
}

/** What differs between payments and refunds. The rules are the same for both. */
export interface Flow<R extends Result> {
  kind: MoneyKind;
  gatewayId: number;
  /** The names that users know, for messages. */
  handlerName: string;
  reportName: string;
  /** The status that no later result overrides. */
  finalStatus: R["status"];
  schema: ZodType<R>;
  /** Fields that a report can do without. */
  optionalFields: readonly string[];
  externalId(result: R): string | undefined;
  ids(id: string, result?: R): GatewayErrorDetails;
  read(id: string, signal?: AbortSignal): Promise<Live>;
  send(id: string, result: R): Promise<unknown>;
}
