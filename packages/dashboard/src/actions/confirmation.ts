// The page that comes before an action that cannot be undone.
import { type Content, html } from "@unibee-kit/core/internal";
import { inWords } from "../format.ts";
import type { Kit } from "../kit.ts";
import { banner, button, facts, idText } from "../layout.ts";
import { customerAndAmount } from "../money/problem-card.ts";
import { readLive, targetIn, toolsFor } from "../money/target.ts";
import { read } from "../reading.ts";
import type { ActionResult, Form } from "./action.ts";

interface Confirmation {
  question: string;
  consequence: string;
  warning?: Content;
  /** The label of the button that goes ahead. */
  yes?: string;
}

export async function askToConfirm(
  kit: Kit,
  form: Form,
  { question, consequence, warning, yes = "Yes, I have checked at the provider" }: Confirmation,
): Promise<ActionResult> {
  const target = targetIn(form);
  const [problem] = await toolsFor(kit, target).openProblems(target.id);
  const live = await read(kit, readLive(kit, target.kind, target.id));
  const details = facts({
    ...customerAndAmount(live, problem),
    [inWords(target.kind)]: idText(target.id),
    "The provider's id": form.externalId?.trim(),
  });
  const content = html`<div class="card">
    <h1>${question}</h1>
    ${details}
    ${warning && banner("bad", warning)}
    <p>${consequence}</p>
    <div class="row">${button(yes, { ...form, confirmed: "yes" }, !warning)}<a href="">Go back</a></div>
  </div>`;
  return { ask: { title: "Confirm", content } };
}
