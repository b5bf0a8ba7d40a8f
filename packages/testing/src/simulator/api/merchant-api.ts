import type { IncomingMessage, ServerResponse } from "node:http";
import { UniBeeKitError } from "@unibee-kit/core";
import { randomText } from "../../deliveries/ids.ts";
import type { FaultPlan } from "../faults.ts";
import type { CallRecord } from "../types.ts";
import type { Params, Routes } from "./route.ts";

interface ApiOptions {
  routes: Routes;
  plan: FaultPlan;
  requestsPerSecond: number;
  acceptsKey(key: string): boolean;
  onCall(call: CallRecord): void;
}

type Call = Pick<CallRecord, "method" | "path" | "query" | "body">;
type Ending = Pick<CallRecord, "status" | "code" | "message"> & { data?: unknown; ran?: boolean };

/** Serves `/merchant/…` with UniBee's authentication, rate limit and envelope. */
export function createMerchantApi(
  options: ApiOptions,
): (request: IncomingMessage, response: ServerResponse, url: URL) => Promise<void> {
  const { routes, plan, requestsPerSecond } = options;
  const window = { second: 0, calls: 0 };

  function overLimit(): boolean {
    const second = Math.floor(Date.now() / 1000);
    if (second !== window.second) Object.assign(window, { second, calls: 0 });
    return ++window.calls > requestsPerSecond;
  }

  async function run(call: Call, authorization: string, requestId: string): Promise<Ending> {
    const route = routes[`${call.method} ${call.path}`];
    const key = authorization.replace(/^Bearer\s*/, "");
    if (!route) return { status: 404, code: 65, message: "Not Found" };
    if (!key) return { status: 200, code: 61, message: "invalid token" };
    if (!options.acceptsKey(key)) return { status: 401, code: 61, message: "invalid token" };
    if (overLimit() || plan.strikes("rateLimit", call.path)) {
      return {
        status: 400,
        code: 51,
        message: "Reached max api qps limitation, please upgrade your plan",
      };
    }

    const serverError = { status: 400, code: 50, message: `Server Error-${requestId}-50` };
    if (plan.strikes("serverError", call.path)) return serverError;
    try {
      const data = (await route({ ...call.query, ...call.body })) ?? {};
      return { status: 200, code: 0, message: "", data, ran: true };
    } catch (error) {
      return error instanceof UniBeeKitError
        ? { status: 400, code: 51, message: error.message }
        : serverError;
    }
  }

  return async (request, response, url) => {
    const call: Call = {
      method: request.method ?? "",
      path: url.pathname.replace(/^\/merchant\//, ""),
      query: Object.fromEntries(url.searchParams),
      body: parseBody(Buffer.concat(await request.toArray()).toString()),
    };
    const requestId = randomText(16);
    const {
      status,
      code,
      message,
      data = null,
      ran,
    } = await run(call, request.headers.authorization ?? "", requestId);
    const lost = ran === true && plan.strikes("lostAnswer", call.path);
    options.onCall({ ...call, status, code, message, lost });

    if (lost) return void response.destroy();
    response.writeHead(status, { "content-type": "application/json" });
    response.end(JSON.stringify({ code, message, data, redirect: "", requestId }));
  };
}

/** A body that is no JSON object has no fields, which each route then refuses. */
function parseBody(text: string): Params {
  try {
    const body = JSON.parse(text);
    return typeof body === "object" ? { ...body } : {};
  } catch {
    return {};
  }
}
