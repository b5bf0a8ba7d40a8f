/** Any part of a payload. Objects are merged; lists and everything else are replaced. */
export type Overrides<Value> = Value extends readonly (infer Item)[]
  ? Overrides<Item>[]
  : Value extends object
    ? { [Field in keyof Value]?: Overrides<Value[Field]> }
    : Value;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function applyOverrides(base: unknown, overrides: unknown): unknown {
  if (!isObject(base) || !isObject(overrides)) return overrides;
  const merged = new Map(Object.entries(base));
  for (const [field, value] of Object.entries(overrides)) {
    merged.set(field, applyOverrides(merged.get(field), value));
  }
  return Object.fromEntries(merged);
}
