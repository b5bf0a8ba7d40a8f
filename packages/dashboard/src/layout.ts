// Every link and form is only a query string, so that the dashboard works under any path.
import { createHash } from "node:crypto";
import type { DashboardResponse } from "@unibee-kit/core";
import { type Content, Html, html } from "@unibee-kit/core/internal";
import type { Reading } from "./reading.ts";
import { STYLE } from "./style.ts";

export interface Page {
  title: string;
  content: Content;
  status?: number;
}

export type Tone = "good" | "warn" | "bad";

export type Fields = Record<string, string | number | undefined>;

const styleHash = createHash("sha256").update(STYLE).digest("base64");

export const HEADERS: Record<string, string> = {
  "content-security-policy": `default-src 'none'; style-src 'sha256-${styleHash}'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'`,
  "cache-control": "no-store",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

export function toResponse(
  { title, content, status = 200 }: Page,
  query = "",
  notice?: Html,
): DashboardResponse {
  const { markup } = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title} · Billing</title>
<style>${new Html(STYLE)}</style>
<header>
  <a href="?">Billing</a>
  <form role="search">
    <input type="search" name="q" value="${query}" required aria-label="An email, or any id" placeholder="An email, or any id">
    <button>Search</button>
  </form>
</header>
<main>${notice}${content}</main>`;
  return {
    status,
    headers: { ...HEADERS, "content-type": "text/html; charset=utf-8" },
    body: markup,
  };
}

export function hrefTo(fields: Fields): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `?${new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]))}`;
}

/** Keeps an id on one line, if a line can hold it. */
export const idText = (id: string): Html => html`<span class="id">${id}</span>`;

export const linkTo = (id: string | undefined, as?: string): Content =>
  !!id && html`<a class="id" href="${hrefTo({ q: id, as })}">${id}</a>`;

export const banner = (tone: Tone, content: Content): Html =>
  html`<div class="banner ${tone}" role="${tone === "good" ? "status" : "alert"}">${content}</div>`;

export const hidden = (fields: Fields): Html[] =>
  Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : html`<input type="hidden" name="${name}" value="${value}">`,
  );

/** Posts to the page that it is on, which then shows the result. */
export const button = (label: string, fields: Fields, isMain = true): Html =>
  html`<form method="post">${hidden(fields)}<button class="${isMain && "main"}">${label}</button></form>`;

export function facts(rows: Record<string, Content>): Html {
  const given = Object.entries(rows).filter(
    ([, value]) => value !== undefined && value !== false && value !== "",
  );
  return html`<dl>${given.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

export const card = (heading: string, content: Content): Html =>
  html`<section class="card"><h2>${heading}</h2>${content}</section>`;

export const timeline = (items: Content[]): Html => html`<ol class="timeline">${items}</ol>`;

/** A card's content: what `render` makes of the value, or why there is no value. */
export function whenRead<Value>(
  source: string,
  reading: Reading<Value>,
  render: (value: Value) => Content,
): Content {
  if (reading.ok) return render(reading.value);
  return html`<p class="unread">${source} could not be read. ${reading.error}</p>`;
}

/** Without the store, nobody can tell a payment that has been charged from one that has not. */
export const STORE_IS_DOWN: Html = banner(
  "bad",
  "Nothing can be done until the store is back. The kit may have moved money that it cannot show now, so do not charge or refund anyone by hand.",
);
