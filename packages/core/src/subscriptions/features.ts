type Metadata = Record<string, unknown> | null | undefined;

/** UniBee's portal takes metadata as text, so a list can also arrive as its JSON or with commas. */
function namesIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (typeof value !== "string") return [];
  if (!value.trimStart().startsWith("[")) return value.split(",");
  try {
    return JSON.parse(value);
  } catch {
    return value.replace(/[[\]"']/g, "").split(",");
  }
}

/** The features that a plan's metadata names, once each. */
export function featuresIn(metadata: Metadata): string[] {
  if (!metadata?.features) return [];
  const names = namesIn(metadata.features)
    .filter((name) => typeof name === "string")
    .map((name) => name.trim())
    .filter((name) => name !== "");
  return [...new Set(names)];
}
