import type { ServerResponse } from "node:http";
import type { Merchant } from "../merchant.ts";
import { invoicePage } from "./invoice-page.ts";
import { type PageAnswer, type PageRequest, render } from "./page.ts";
import { portalPage } from "./portal-page.ts";

function route(merchant: Merchant, request: PageRequest): PageAnswer {
  const { pathname } = request.url;
  const [, invoiceId] = /^\/invoice\/(\d+)$/.exec(pathname) ?? [];
  if (invoiceId) return invoicePage(merchant, invoiceId, request);
  if (pathname === "/portal") return portalPage(merchant, request);
  return { status: 404, title: "There is no such page. Open a link that your app was given." };
}

/** Answers a browser. `form` is the body of a POST. */
export function servePage(
  merchant: Merchant,
  {
    url,
    form,
    webhookUrl,
  }: { url: URL; form: string | undefined; webhookUrl?: string | undefined },
  response: ServerResponse,
): void {
  const action = form === undefined ? undefined : (new URLSearchParams(form).get("action") ?? "");
  const answer = route(merchant, { url, action, webhookUrl });
  if ("location" in answer) {
    const location = new URL(answer.location).href;
    response.writeHead(form === undefined ? 302 : 303, { location }).end();
    return;
  }
  response.writeHead(answer.status ?? 200, {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
    "cache-control": "no-store",
    "referrer-policy": "no-referrer",
  });
  response.end(render(answer));
}
