import type { DashboardRequest, DashboardResponse } from "@unibee-kit/core";
import type { Html } from "@unibee-kit/core/internal";
import { act } from "./actions/act.ts";
import { kitOf } from "./kit.ts";
import { banner, HEADERS, toResponse } from "./layout.ts";
import { checkEverything } from "./overview/check.ts";
import { overviewPage } from "./overview/overview-page.ts";
import { search } from "./search/search.ts";
import type { DashboardOptions } from "./types.ts";

const plain = (status: number, body: string, headers = {}): DashboardResponse => ({
  status,
  headers: { ...HEADERS, ...headers, "content-type": "text/plain; charset=utf-8" },
  body,
});

/** A browser says where a request comes from, and no page can change that. Other clients have no cookie to abuse. */
function isCrossSite({ headers }: DashboardRequest): boolean {
  const site = headers["sec-fetch-site"];
  if (site !== undefined) return site !== "same-origin";
  const source = headers.origin ?? headers.referer;
  if (source === undefined) return false;
  const hosts = [headers.host, String(headers["x-forwarded-host"] ?? "").split(",")[0]];
  return !URL.canParse(source) || !hosts.filter(Boolean).includes(new URL(source).host);
}

export async function respond(
  options: DashboardOptions,
  request: DashboardRequest,
): Promise<DashboardResponse> {
  const kit = kitOf(options);
  const { method, url } = request;
  const query = new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : "");
  if (method !== "GET" && method !== "HEAD" && method !== "POST")
    return plain(405, "Method not allowed", { allow: "GET, HEAD, POST" });

  let notice: Html | undefined;
  if (method === "POST") {
    if (isCrossSite(request))
      return plain(
        403,
        "Actions can only be sent from the dashboard's own pages. If this was one, a proxy has rewritten Host: have it send the public host as X-Forwarded-Host.",
      );
    const result = await act(kit, await request.form());
    if ("ask" in result) return toResponse(result.ask);
    notice = banner(result.tone, result.text);
  }

  const id = query.get("q")?.trim();
  if (id) return toResponse(await search(kit, id, query.get("as")), id, notice);

  const wantsJson =
    query.get("format") === "json" || request.headers.accept?.startsWith("application/json");
  if (!wantsJson)
    return toResponse(overviewPage(kit, await checkEverything(kit, query)), "", notice);

  const { summary } = await checkEverything(kit, "counts only");
  const headers = { ...HEADERS, "content-type": "application/json" };
  return { status: summary.ok ? 200 : 503, headers, body: JSON.stringify(summary) };
}
