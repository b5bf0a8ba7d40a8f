// What the Express and Koa adapters share for the dashboard.
import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { configError } from "../input/validation.ts";
import { html } from "../text/html.ts";
import { TEXT_PLAIN } from "../webhooks/answers.ts";
import { isRawBody, textOf } from "../webhooks/read-body.ts";
import { readBody } from "./body.ts";

export interface DashboardRequest {
  method: string;
  /** The path and the query. */
  url: string;
  headers: IncomingHttpHeaders;
  /** The fields of a posted form. */
  form(): Promise<URLSearchParams>;
}

export interface DashboardResponse {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export interface Dashboard {
  /** Answers a request that you have authorized. `dashboardMiddleware` does both. */
  handle(request: DashboardRequest): Promise<DashboardResponse>;
}

export interface DashboardAccess<Request> {
  /** Only `true` lets a request in. Anything else, or a throw, is 403. */
  authorize(request: Request): boolean | Promise<boolean>;
  /** For app-wide CSRF middleware: the token that each form sends as `_csrf`. Default: `req.csrfToken()`. */
  csrfToken?(request: Request): string | undefined | Promise<string | undefined>;
}

type WithToken = { csrfToken?: () => string; csrf?: string; state?: { _csrf?: string } };

/** Where csurf, csrf-csrf, csrf-sync and koa-csrf leave it. */
const usualToken = (request: WithToken): string | undefined =>
  typeof request.csrfToken === "function"
    ? request.csrfToken()
    : (request.state?._csrf ?? request.csrf);

/** Text on a page is escaped, so only the page's own forms look like this. */
const FORM = /<form method="post"[^>]*>/g;

const FORBIDDEN: DashboardResponse = {
  status: 403,
  headers: { "content-type": TEXT_PLAIN, "cache-control": "no-store" },
  body: "Forbidden",
};
const MAX_FORM_BYTES = 16_384;

/** Gives a function that authorizes and answers. `parsed` is what a body parser may have left. */
export function guardDashboard<Request>(
  dashboard: Dashboard,
  options: DashboardAccess<Request>,
): (
  forApp: Request,
  request: IncomingMessage,
  parsed: () => unknown,
) => Promise<DashboardResponse> {
  if (typeof dashboard?.handle !== "function")
    throw configError(
      "Call dashboardMiddleware(dashboard, { authorize }) with what createDashboard() returned.",
    );
  if (typeof options?.authorize !== "function")
    throw configError(
      "The dashboard can move money, so it needs authorize: a function that returns true for your operators.",
    );

  async function isAuthorized(request: Request): Promise<boolean> {
    try {
      return (await options.authorize(request)) === true;
    } catch {
      return false;
    }
  }

  return async (forApp, request, parsed) => {
    if (!(await isAuthorized(forApp))) return FORBIDDEN;
    const { method = "GET", url = "/", headers } = request;

    async function form(): Promise<URLSearchParams> {
      const limits = { limit: MAX_FORM_BYTES, length: headers["content-length"] };
      const body = await readBody(request, limits, () => [parsed()]);
      return new URLSearchParams(
        isRawBody(body) ? textOf(body) : { ...(parsed() as Record<string, string>) },
      );
    }
    const answer = await dashboard.handle({ method, url, headers, form });
    if (!answer.headers["content-type"]?.startsWith("text/html")) return answer;
    const token = await (options.csrfToken
      ? options.csrfToken(forApp)
      : usualToken(forApp as WithToken));
    if (typeof token !== "string") return answer;
    const { markup } = html`<input type="hidden" name="_csrf" value="${token}">`;
    return { ...answer, body: answer.body.replace(FORM, (tag) => tag + markup) };
  };
}
