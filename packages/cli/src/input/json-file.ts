import { messageOf } from "@unibee-kit/core/internal";
import { usageError } from "../exit-codes.ts";
import { readTextFile } from "./text-file.ts";

export function refuseRounding(field: string, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new RangeError(`the number in "${field}" is too large to send unchanged`);
}

export function readJsonFile(path: string): unknown {
  const text = readTextFile(path);
  try {
    return JSON.parse(text, refuseRounding);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position ? ` on line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw usageError(
      `${path} is not usable JSON${where}: ${messageOf(error)}. JSON takes straight double quotes, and no comments or trailing commas.`,
    );
  }
}
