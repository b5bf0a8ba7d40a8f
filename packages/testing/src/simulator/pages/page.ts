// What the simulator's pages share.
import { type Content, type Html, html, money } from "@unibee-kit/core/internal";

export interface PageRequest {
  url: URL;
  /** The pressed button's value, if a form was posted. */
  action: string | undefined;
  /** Where the app gets its webhooks, if it has said. */
  webhookUrl: string | undefined;
}

export interface Page {
  status?: number;
  title: string;
  content?: Html;
  /** It reloads every second. */
  isWaiting?: boolean;
  /** Where "Back to the app" leads. */
  appUrl?: string | undefined;
}

export type PageAnswer = Page | { location: string };

export const dateOf = (seconds = 0): string => new Date(seconds * 1000).toISOString().slice(0, 10);

/** Keeps a price, a date or a code on one line, if a line can hold it. */
export const whole = (text: Content): Html => html`<span class="whole">${text}</span>`;

export const price = (amount: number, currency: string): Html => whole(money({ amount, currency }));

export const mainButton = (action: string, label: string): Html =>
  html`<button class="main" name="action" value="${action}">${label}</button>`;

export const button = (action: string, label: string): Html =>
  html`<button name="action" value="${action}">${label}</button>`;

export const form = (...buttons: Content[]): Html => html`<form method="post">${buttons}</form>`;

export const row = (name: Content, value: Content): Content =>
  !!value && html`<div><dt>${name}</dt><dd>${value}</dd></div>`;

export const facts = (rows: Record<string, Content>): Html =>
  html`<dl>${Object.entries(rows).map(([name, value]) => row(name, value))}</dl>`;

const STYLE = html`<style>
  :root { color-scheme: light dark; font: 100%/1.5 system-ui, sans-serif }
  body { max-width: 30rem; margin: 6vh auto; padding: 0 16px; overflow-wrap: anywhere }
  h1 { font-size: 1.6rem; line-height: 1.25 }
  h2 { font-size: 1.1rem; margin-top: 2rem }
  dl { padding: .6rem 16px; border: 1px solid #8885; border-radius: 10px }
  dl > div { display: flex; flex-wrap: wrap; column-gap: 1rem; padding: .25rem 0 }
  dd { margin: 0 0 0 auto; text-align: right; font-weight: 600 }
  dt, footer { color: light-dark(#555, #bbb) }
  small { display: block }
  footer { margin-top: 2rem; font-size: .875rem }
  .whole { display: inline-block; max-width: 100% }
  button { margin: 0 .5rem .5rem 0; padding: .6rem 1.1rem; border: 1px solid #8888; border-radius: 8px; background: none; font: inherit; font-weight: 600; cursor: pointer }
  button.main { background: #2349c6; color: white }
</style>`;

export function render({ title, content, isWaiting, appUrl }: Page): string {
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${title} · UniBee simulator</title>
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
${isWaiting && html`<meta http-equiv="refresh" content="1">`}
${STYLE}
<h1>${title}</h1>
${content}
${appUrl && html`<p><a href="${appUrl}">Back to the app</a></p>`}
<footer>The simulator stands in for UniBee's page. No money moves.</footer>`.markup;
}
