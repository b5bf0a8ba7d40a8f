import { configError } from "../input/validation.ts";
import { rememberSecret } from "../logging/redact.ts";

/** One API key, or several during a rotation. `undefined` is an error that says so. */
export type ApiKeys = string | undefined | readonly (string | undefined)[];

export function checkKey(name: string, key: unknown): string {
  if (key === undefined || key === null || key === "") {
    throw configError(
      `${name} is missing or empty. Check that its environment variable is set before this runs.`,
    );
  }
  if (typeof key !== "string") throw configError(`${name} must be a string.`);
  if (/\s/.test(key)) {
    throw configError(
      `${name} contains whitespace, often a newline from a file or a copied "Bearer ". Remove it.`,
    );
  }
  rememberSecret(key);
  return key;
}

export function checkApiKeys(apiKey: ApiKeys, name = "apiKey"): [string, ...string[]] {
  const given: readonly unknown[] = Array.isArray(apiKey) ? apiKey : [apiKey];
  if (given.length === 0) throw configError(`${name} is an empty list. Give at least one API key.`);

  const keys = given.map((candidate, index) => {
    const label = Array.isArray(apiKey) ? `${name}[${index}]` : name;
    const key = checkKey(label, candidate);
    if (/[^!-~]|^["']|["']$/.test(key)) {
      throw configError(`${label} has quotes or characters that no API key has. Copy it again.`);
    }
    return key;
  });
  if (keys.every((key) => key.startsWith("ubwk_"))) {
    throw configError(
      `${name} is a webhook secret (ubwk_…), which signs nothing. UniBee signs webhooks with the API key (ub_…): use that.`,
    );
  }
  return keys as [string, ...string[]];
}
