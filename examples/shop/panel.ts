// The panel beside the shop: what passes between the parts.
import { html } from "hono/html";
import type { Outcome } from "unibee-kit";
import type { Activity } from "unibee-kit/testing";
import type { Transaction } from "../fake-provider.ts";
import { head, money } from "./layout.ts";

interface Row {
  kind: "event" | "report" | "call" | "money";
  name: string;
  result: string;
  ok: boolean;
}

const rows: (Row & { at: number })[] = [];

function add(row: Row, at = performance.now()): void {
  rows.push({ ...row, at });
  rows.sort((a, b) => a.at - b.at).splice(0, rows.length - 60);
}

/** An event is listed by when it arrived, and so before the report that it causes. */
export function noteEvent({ type = "refused", result, status, durationMs }: Outcome): void {
  add({ kind: "event", name: type, result, ok: status === 200 }, performance.now() - durationMs);
}

export function noteCall(activity: Activity): void {
  if (activity.kind !== "call" || /list|detail|get|preview|user\/metric/.test(activity.path))
    return;
  const name = activity.path.replace("payment/external_gateway_", "");
  const kind = activity.body.signature ? "report" : "call";
  add({
    kind,
    name,
    result: activity.code === 0 ? "accepted" : "refused",
    ok: activity.code === 0,
  });
}

export function noteMoney({ kind, amount, currency, status }: Transaction): void {
  const name = `${kind} ${money(amount, currency)}`;
  add({ kind: "money", name, result: status, ok: status === "succeeded" });
}

export const panelPage = () => html`${head("Events and reports", true)}
<body class="panel">
  <h2>Events and reports</h2>
  <p>Between the shop, its provider and the UniBee simulator, newest first.</p>
  <ol>${rows
    .toReversed()
    .map(
      ({ kind, name, ok, result }) =>
        html`<li><span class="kind ${kind}">${kind}</span><code>${name.split(/(?<=[._/])/).map((part) => html`${part}<wbr>`)}</code><small class="${ok ? "ok" : "bad"}">${result}</small></li>`,
    )}</ol>`;
