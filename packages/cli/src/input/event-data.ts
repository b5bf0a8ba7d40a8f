import { messageOf } from "@unibee-kit/core/internal";
import { usageError } from "../exit-codes.ts";
import { printWarning } from "../output.ts";
import { readTextFile } from "./text-file.ts";

export type Data = Record<string, unknown>;

const isContainer = (value: unknown): value is Data => typeof value === "object" && value !== null;

export function readDataFile(path: string): Data {
  const text = readTextFile(path);
  let data: unknown;
  try {
    data = JSON.parse(text, refuseRounding);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position ? ` on line ${text.slice(0, Number(position)).split("\n").length}` : "";
    throw usageError(
      `${path} is not usable JSON${where}: ${messageOf(error)}. JSON takes straight double quotes, and no comments or trailing commas.`,
    );
  }
  if (isContainer(data) && !Array.isArray(data)) return data;
  throw usageError(`${path} must hold one JSON object, such as {"totalAmount": 900}.`);
}

function refuseRounding(field: string, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new RangeError(`the number in "${field}" is too large to send unchanged`);
}

/** Applies one `path=value`. A text field stays text, since an `invoiceId` is a string of digits. */
export function setField(data: Data, assignment: string): void {
  const [, path = "", text = ""] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  const fields = path.replace(/\[(\d+)\]/g, ".$1").split(".");
  if (fields.some((field) => field === "" || field in Object.prototype)) {
    throw usageError(`--set ${assignment} must look like payment.totalAmount=900.`);
  }

  const last = fields.pop() ?? "";
  let parent = data;
  for (const field of fields) {
    const inner = parent[field] ?? {};
    if (!isContainer(inner)) throw usageError(`--set ${path}: ${field} has no fields inside it.`);
    parent[field] = inner;
    parent = inner;
  }

  const before = parent[last];
  const value = typeof before === "string" && text !== "null" ? text : asJsonOrText(text);
  if (typeof before === "number" && typeof value === "string") {
    throw usageError(`--set ${path} takes a number, such as ${before}, not "${text}".`);
  }
  if (before === undefined && !/metadata/i.test(path)) {
    printWarning(`The sample body has no ${path}. It is added; check the spelling.`);
  }
  parent[last] = value;
}

function asJsonOrText(text: string): unknown {
  try {
    return JSON.parse(text, refuseRounding);
  } catch {
    return text;
  }
}
