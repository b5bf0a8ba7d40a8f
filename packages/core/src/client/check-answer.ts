import type { ZodType } from "zod";
import { UniBeeApiError } from "../errors.ts";
import { describeIssues } from "../validation.ts";

/** Refuses a record that money would move on, if it lacks the fields that the kit relies on. */
export function checkAnswer(name: string, fields: ZodType, record: unknown): void {
  const { error } = fields.safeParse(record);
  if (!error) return;
  const message = `${name}: UniBee's answer is not the expected record (${describeIssues(error)}). Check the id and baseUrl.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: false });
}
