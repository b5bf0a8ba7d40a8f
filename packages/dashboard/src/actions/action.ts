import { UniBeeKitError } from "@unibee-kit/core";
import type { Kit } from "../kit.ts";
import type { Page, Tone } from "../layout.ts";

export type Form = Record<string, string | undefined> & { id: string };

/** The banner above the page that the form was on. */
export interface Notice {
  tone: Tone;
  text: string;
}

export type ActionResult = Notice | { ask: Page };

/** A browser repeats the POST when the page is reloaded, so each action must be safe to repeat. */
export type Action = (kit: Kit, form: Form) => Promise<ActionResult>;

export const done = (text: string): Notice => ({ tone: "good", text });
export const caution = (text: string): Notice => ({ tone: "warn", text });
export const failed = (text: string): Notice => ({ tone: "bad", text });

export function needed<Part>(part: Part | undefined, what: string): Part {
  if (part) return part;
  throw new UniBeeKitError("invalid_input", `This app has no ${what}.`);
}
