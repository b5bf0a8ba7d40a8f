/** One value for the whole process: a hot reload, or both ESM and CommonJS, load the kit again. */
export function processWide<T>(name: string, create: () => T): T {
  const key = Symbol.for(`unibee-kit.${name}`);
  const values = globalThis as { [key: symbol]: T | undefined };
  values[key] ??= create();
  return values[key];
}
