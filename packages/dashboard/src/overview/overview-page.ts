import { type Content, html } from "@unibee-kit/core/internal";
import { count, when } from "../format.ts";
import type { Kit } from "../kit.ts";
import { banner, button, hrefTo, type Page, STORE_IS_DOWN, type Tone } from "../layout.ts";
import type { Check, Section } from "./check.ts";

function verdictOf({ open, summary }: Check): { title: string; tone: Tone } {
  if (open > 0) {
    const things = open === 1 ? "thing needs" : "things need";
    return { title: `${count(open)} ${things} a person`, tone: "bad" };
  }
  if (!summary.ok) return { title: "Not everything could be checked", tone: "warn" };
  return { title: "All is well", tone: "good" };
}

function renderSection(section: Section): Content {
  const { name, title, items, page, hasMore, note, count: total } = section;
  const hasPages = page > 0 || hasMore;
  if (items.length === 0 && !hasPages) return false;
  const pages = html`<nav class="row" aria-label="${title}">
    ${page > 0 && html`<a href="${hrefTo({ [name]: page })}">Previous</a>`}
    <span>Page ${page + 1}</span>
    ${hasMore && html`<a href="${hrefTo({ [name]: page + 2 })}">Next</a>`}
  </nav>`;
  return html`<section>
    <h2>${title}${total > 0 && ` (${count(total)})`}</h2>
    ${note && html`<p class="soft">${note}</p>`}
    <ul>${items}</ul>
    ${hasPages && pages}
  </section>`;
}

function lastPassOf({ isStoreDown, summary: { lastReconciledAt } }: Check): Content {
  if (lastReconciledAt) return html`Last reconciler pass: ${when(new Date(lastReconciledAt))}`;
  return isStoreDown ? "The store could not be read." : "No reconciler pass is on record.";
}

export function overviewPage({ reconciler }: Kit, check: Check): Page {
  const { title, tone } = verdictOf(check);
  const canReconcile = reconciler !== undefined && !check.isStoreDown;
  const content = html`
    ${banner(tone, html`<h1>${title}</h1><p>${lastPassOf(check)}</p>`)}
    ${check.isStoreDown && STORE_IS_DOWN}
    ${check.summary.warnings.map((warning) => banner("warn", warning))}
    ${check.sections.map(renderSection)}
    <div class="row">
      ${canReconcile && button("Run the reconciler", { action: "reconcile" }, false)}
      <a href="?format=json">This summary as JSON</a>
    </div>`;
  return { title, content };
}
