// What the shop's pages share. The `html` tag escapes every value, so customers' text stays text.
import type { Response } from "express";
import { html } from "hono/html";
import { userOf } from "./users.ts";

export type Html = ReturnType<typeof html>;

export interface Page {
  title: string;
  content: Html;
  /** It reloads every second, because something on it is about to change. */
  isLive?: boolean;
}

export const money = (cents: number, currency = "EUR") =>
  new Intl.NumberFormat("en", { style: "currency", currency }).format(cents / 100);

export const price = (cents: number, currency: string) =>
  html`<span class="whole">${money(cents, currency)}</span>`;

/** In UTC, where the free allowance restarts. */
export const day = (date: Date) =>
  date.toLocaleDateString("en", { dateStyle: "long", timeZone: "UTC" });

export const seats = (count: number) => (count === 1 ? "1 seat" : `${count} seats`);

export const fact = (name: string, value: unknown) =>
  Boolean(value) && html`<div><dt>${name}</dt><dd>${value}</dd></div>`;

export const notice = (text?: string | false) =>
  text && html`<p class="notice" role="alert">${text}</p>`;

export const hidden = (fields: object) =>
  Object.entries(fields).map(
    ([name, value]) => value && html`<input type="hidden" name="${name}" value="${value}">`,
  );

export const button = (action: string, label: string, fields: object = {}) =>
  html`<form method="post" action="${action}">${hidden(fields)}<button class="quiet">${label}</button></form>`;

export const messagePage = (title: string, text: string): Page => ({
  title,
  content: html`<p>${text}</p><p><a href="/">Back to the shop</a></p>`,
});

export const head = (title: string, isLive: boolean) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
${isLive && html`<meta http-equiv="refresh" content="1">`}
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/style.css">`;

const VISITOR_LINKS = html`<a href="/plans">Plans</a><a href="/sign-in">Sign in</a>`;

const USER_LINKS = html`<a href="/">Billing</a>
  <a href="/plans">Plans</a>
  <a href="/reports">Reports</a>
  <a href="/exports">Exports</a>
  <a href="/admin/billing">Dashboard</a>
  <form method="post" action="/sign-out"><button class="link">Sign out</button></form>`;

export function send(response: Response, document: Html, status = 200): void {
  response.set("content-security-policy", "default-src 'self'; img-src data:");
  response.status(status).type("html").send(String(document));
}

export function show(response: Response, { title, content, isLive }: Page, status = 200): void {
  const isSignedIn = userOf(response.req) !== undefined;
  const document = html`${head(`${title} · Example Shop`, isLive === true)}
<body class="shop">
  <main>
    <header><a href="/">Example Shop</a><nav>${isSignedIn ? USER_LINKS : VISITOR_LINKS}</nav></header>
    <h1>${title}</h1>
    ${content}
    <footer><span class="hint">Simulated: no money moves.</span>
      <div class="buttons">
        ${button("/simulator/skip", "Skip ahead a month")}
        ${isSignedIn && button("/simulator/miss", "Miss a renewal")}
        ${button("/simulator/strand", "Strand a payment")}
      </div>
    </footer>
  </main>
  <iframe src="/panel" title="Events and reports"></iframe>`;
  send(response, document, status);
}
