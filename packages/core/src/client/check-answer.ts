import type { ZodMiniType } from "zod/mini";
import { UniBeeApiError } from "../errors.ts";
import { describeIssues } from "../input/validation.ts";

/** Refuses a record that money would move on, if it lacks the fields that the kit relies on. */
export function checkAnswer(name: string, fields: ZodMiniType, record: unknown): void {
  const { error } = fields.safeParse(record);
  if (!error) return;
  const message = `${name}: UniBee's answer is not the expected record (${describeIssues(error)}). Check the id and baseUrl.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: false });
}
