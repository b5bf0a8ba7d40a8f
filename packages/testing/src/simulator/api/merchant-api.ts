import { UniBeeKitError } from "@unibee-kit/core";
import { randomText } from "../../deliveries/ids.ts";
import type { FaultPlan } from "../faults.ts";
import { Panic } from "../refusal.ts";
import type { CallRecord } from "../types.ts";
import { checkRequiredFields } from "./required-fields.ts";
import type { Params, Routes } from "./route.ts";

interface ApiOptions {
  routes: Routes;
  plan: FaultPlan;
  requestsPerSecond: number;
  acceptsKey(key: string): boolean;
}

export interface ApiRequest {
  method: string;
  url: URL;
  authorization: string;
  body: string;
}

/** Answers `/merchant/…` with UniBee's authentication, rate limit and envelope. */
export type MerchantApi = (request: ApiRequest) => Promise<{ call: CallRecord; answer: Envelope }>;

interface Envelope extends Pick<CallRecord, "code" | "message"> {
  data: unknown;
  redirect: string;
  requestId: string;
}

type Ending = Pick<CallRecord, "status" | "code" | "message"> & { data?: unknown };

/** What UniBee's public server lacks too. Any other path may well exist there. */
const NOT_ON_UNIBEE = /customer_portal_url|external_gateway/;

export function createMerchantApi(options: ApiOptions): MerchantApi {
  const { routes, plan, requestsPerSecond } = options;
  const window = { second: 0, calls: 0 };

  function overLimit(): boolean {
    const second = Math.floor(Date.now() / 1000);
    if (second !== window.second) Object.assign(window, { second, calls: 0 });
    return ++window.calls > requestsPerSecond;
  }

  async function run(
    request: ApiRequest,
    path: string,
    params: Params,
    id: string,
  ): Promise<Ending> {
    const route = routes[`${request.method} ${path}`] ?? (path.includes("/") && routes[path]);
    const key = request.authorization.replace(/^Bearer\s*/, "");
    if (!route) {
      const message = NOT_ON_UNIBEE.test(path) ? "Not Found" : `${path} is not simulated`;
      return { status: 404, code: 65, message };
    }
    if (!key) return { status: 200, code: 61, message: "invalid token" };
    if (!options.acceptsKey(key)) return { status: 401, code: 61, message: "invalid token" };
    if (overLimit() || plan.strikes("rateLimit", path)) {
      const message = "Reached max api qps limitation, please upgrade your plan";
      return { status: 400, code: 51, message };
    }

    const serverError = (code: number) => ({
      status: 400,
      code,
      message: `Server Error-${id}-${code}`,
    });
    if (plan.strikes("serverError", path)) return serverError(50);
    if (path.endsWith("list") && plan.strikes("emptyList", path))
      return { status: 200, code: 0, message: "", data: { total: 0 } };
    try {
      checkRequiredFields(path, params);
      return { status: 200, code: 0, message: "", data: (await route(params)) ?? {} };
    } catch (error) {
      if (error instanceof UniBeeKitError) return { status: 400, code: 51, message: error.message };
      return serverError(error instanceof Panic ? 68 : 50);
    }
  }

  return async (request) => {
    const { method, url } = request;
    const path = url.pathname.replace(/^\/merchant\//, "");
    const [query, body] = [Object.fromEntries(url.searchParams), parseBody(request.body)];
    const params = { ...query, ...listsIn(url.searchParams), ...body };
    const requestId = randomText(16);
    const { status, code, message, data = null } = await run(request, path, params, requestId);
    const lost = code === 0 && plan.strikes("lostAnswer", path);
    return {
      call: { method, path, query, body, status, code, message, lost },
      answer: { code, message, data, redirect: "", requestId },
    };
  };
}

/** UniBee takes `status[]=2&status[]=7` for a list. Of `status=2&status=7` only the last counts. */
function listsIn(query: URLSearchParams): Params {
  const names = [...query.keys()].filter((name) => name.endsWith("[]"));
  return Object.fromEntries(names.map((name) => [name.slice(0, -2), query.getAll(name)]));
}

/** A body that is no JSON object has no fields, which each route then refuses. */
function parseBody(text: string): Params {
  try {
    const body = text && JSON.parse(text);
    return typeof body === "object" ? { ...body } : {};
  } catch {
    return {};
  }
}
