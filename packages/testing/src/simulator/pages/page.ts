// What the simulator's pages share.
import { type Html, html } from "@unibee-kit/core/internal";

export interface PageRequest {
  url: URL;
  /** The pressed button's value, if a form was posted. */
  action: string | undefined;
}

export type PageAnswer =
  { status?: number; title: string; content?: Html; isWaiting?: boolean } | { location: string };

export const dateOf = (seconds = 0): string => new Date(seconds * 1000).toISOString().slice(0, 10);

export const INVOICE_STATES: Record<number, string> = {
  2: "open",
  3: "paid",
  4: "declined",
  5: "cancelled",
};

/** The first button is the main one. */
export function buttons(labels: Record<string, string | false>): Html {
  const shown = Object.entries(labels).filter(([, label]) => label);
  return html`<form method="post">${shown.map(([value, label]) => html`<button name="action" value="${value}">${label}</button>`)}</form>`;
}

export const facts = (rows: Record<string, string | false | undefined>): Html =>
  html`<dl>${Object.entries(rows).map(([name, value]) => value && html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;

export function render({
  title,
  content,
  isWaiting,
}: Exclude<PageAnswer, { location: string }>): string {
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${title} · UniBee simulator</title>
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
${isWaiting && html`<meta http-equiv="refresh" content="1">`}
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 30rem; margin: 10vh auto; padding: 0 1rem }
  h1 { font-size: 1.6rem } h2 { font-size: 1.1rem; margin-top: 2rem }
  dl { display: grid; grid-template-columns: auto 1fr; gap: .5rem 2rem; padding: 1.25rem; border: 1px solid #8885; border-radius: 10px }
  dd { margin: 0; text-align: right; font-weight: 600; overflow-wrap: anywhere }
  dt, footer { opacity: .7 } footer { margin-top: 2rem; font-size: .875rem }
  table { width: 100% } td:last-child { text-align: right }
  button { margin: 0 .5rem .5rem 0; padding: .6rem 1.1rem; border: 1px solid #8885; border-radius: 8px; background: none; font: inherit; font-weight: 600; cursor: pointer }
  button:first-child { background: #2349c6; color: white }
</style>
<h1>${title}</h1>
${content}
<footer>The simulator stands in for UniBee's page. No money moves.</footer>`.markup;
}
