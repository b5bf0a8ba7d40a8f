import { type Content, type Html, html } from "@unibee-kit/core/internal";
import { button, hidden } from "../layout.ts";
import type { Control } from "./advice.ts";
import type { Target } from "./target.ts";

export const idempotencyKeyOf = ({ kind, id }: Target): string => `unibee-${kind}-${id}`;

export const settleButton = (target: Target): Html =>
  button(target.kind === "payment" ? "Collect" : "Pay out", { action: "settle", ...target });

/** `version` is the state that was shown. The result is refused if that has changed. */
const recordForm = (target: Target, version: string): Html =>
  html`<form method="post" class="row fields">
    ${hidden({ action: "record", ...target, version })}
    <label>What the provider shows<select name="status">
      <option value="${target.kind === "payment" ? "paid" : "refunded"}">The money moved</option>
      <option value="failed">No money moved</option>
    </select></label>
    <label>The provider's id<input name="externalId" autocomplete="off"></label>
    <button>Record…</button>
  </form>`;

export function renderControls(controls: Control[], target: Target, version: string): Content {
  return [
    controls.includes("settle") && html`<div class="row">${settleButton(target)}</div>`,
    controls.includes("record") && recordForm(target, version),
  ];
}
