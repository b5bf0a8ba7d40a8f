import { usageError } from "../exit-codes.ts";
import { printWarning } from "../output.ts";
import { readJsonFile, refuseRounding } from "./json-file.ts";

export type Data = Record<string, unknown>;

const isContainer = (value: unknown): value is Data => typeof value === "object" && value !== null;

export function readDataFile(path: string): Data {
  const data = readJsonFile(path);
  if (isContainer(data) && !Array.isArray(data)) return data;
  throw usageError(`${path} must hold one JSON object, such as {"totalAmount": 900}.`);
}

/** Holds a file's fields to the sample's types, as `--set` does. */
export function checkFields(given: Data, sample: Data, file: string, within = ""): void {
  for (const [field, value] of Object.entries(given)) {
    const path = within + field;
    const expected = Array.isArray(sample) ? sample[0] : sample[field];
    if (expected === undefined && !Array.isArray(sample)) warnOfUnknownField(path);
    if (expected === undefined || expected === null || value === null) continue;
    if (kindOf(value) !== kindOf(expected)) {
      const example = isContainer(expected) ? "" : `, such as ${JSON.stringify(expected)}`;
      throw usageError(
        `${file}: ${path} takes ${kindOf(expected)}${example}, not ${kindOf(value)}.`,
      );
    }
    if (isContainer(value)) checkFields(value, expected as Data, file, `${path}.`);
  }
}

function kindOf(value: unknown): string {
  if (isContainer(value)) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value === "boolean") return "true or false";
  return typeof value === "number" ? "a number" : "text in quotes";
}

function warnOfUnknownField(path: string): void {
  if (!/metadata/i.test(path))
    printWarning(`The sample body has no ${path}. It is added; check the spelling.`);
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
  if (before === undefined) warnOfUnknownField(path);
  else if (before !== null && value !== null && kindOf(value) !== kindOf(before)) {
    const example = isContainer(before) ? "" : `, such as ${before}`;
    throw usageError(`--set ${path} takes ${kindOf(before)}${example}, not "${text}".`);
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
