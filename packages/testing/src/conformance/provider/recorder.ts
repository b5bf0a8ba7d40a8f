import type {
  ChargeRequest,
  ChargeResult,
  GatewayHandlers,
  RefundRequest,
  RefundResult,
} from "@unibee-kit/core";
import { messageOf } from "@unibee-kit/core/internal";

/** What a handler returned, or that it threw. */
export type Answer<Result> = Result | { status: "threw" };

export interface Call<Request, Result> {
  request: Request;
  answer: Answer<Result>;
}

export interface Recorder {
  /** The handlers under test, as the gateway gets them. */
  handlers: GatewayHandlers;
  charges: Call<ChargeRequest, ChargeResult>[];
  refunds: Call<RefundRequest, RefundResult>[];
  /**
   * While this is set, the gateway's calls of `charge` and `refund` are noted and not passed on. A
   * rule can then call the handler directly, with a request that the gateway has built.
   */
  holdsCalls: boolean;
  /** What a handler threw last. */
  lastError: string | undefined;
  /** Calls a handler directly. */
  answerOf<Result>(name: string, call: () => Result | Promise<Result>): Promise<Answer<Result>>;
}

export function recordCalls(handlers: GatewayHandlers): Recorder {
  const { charge, refund, lookup, lookupRefund, cancelLink } = handlers;

  function watched<Request, Result>(name: string, handler: (request: Request) => Result) {
    return async (request: Request): Promise<Awaited<Result>> => {
      try {
        return await handler.call(handlers, request);
      } catch (error) {
        recorder.lastError = `${name} threw: ${messageOf(error)}`;
        throw error;
      }
    };
  }

  function recorded<Request, Result>(
    calls: Call<Request, Result | { status: "pending" }>[],
    handler: (request: Request) => Promise<Result>,
  ) {
    return async (request: Request) => {
      try {
        const answer = recorder.holdsCalls
          ? { status: "pending" as const }
          : await handler(request);
        calls.push({ request, answer: Object(answer) });
        return answer;
      } catch (error) {
        calls.push({ request, answer: { status: "threw" } });
        throw error;
      }
    };
  }

  const charges: Recorder["charges"] = [];
  const refunds: Recorder["refunds"] = [];
  const recorder: Recorder = {
    handlers: {
      ...handlers,
      charge: recorded(charges, watched("charge", charge)),
      refund: refund && recorded(refunds, watched("refund", refund)),
      lookup: lookup && watched("lookup", lookup),
      lookupRefund: lookupRefund && watched("lookupRefund", lookupRefund),
      cancelLink: cancelLink && watched("cancelLink", cancelLink),
    },
    charges,
    refunds,
    holdsCalls: false,
    lastError: undefined,
    // `Object` lets a rule read the status of a handler that returned nothing.
    answerOf: (name, call) =>
      watched(name, call)(undefined).then(Object, () => ({ status: "threw" })),
  };
  return recorder;
}
