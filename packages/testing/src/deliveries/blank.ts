import catalogue from "./models.json" with { type: "json" };

const models: Record<string, Record<string, string>> = catalogue.models;
const ZEROES: Record<string, unknown> = { integer: 0, number: 0, string: "", boolean: false };

/** Each event name with the name of its payload model. */
export const EVENT_MODELS: ReadonlyMap<string, string> = new Map(Object.entries(catalogue.events));

/** A model with every field that UniBee sends: `fields`, and Go's zero value for the rest. */
export function blank<Model>(name: string, fields: Model): Model {
  const zeroes = Object.entries(models[name] ?? {}).map(([field, type]) => [
    field,
    ZEROES[type] ?? null,
  ]);
  return { ...Object.fromEntries(zeroes), ...fields };
}

/** The same, leaving out those of `fields` that the model does not have. */
export function narrow<Model>(name: string, fields: object): Model {
  const known = Object.entries(fields).filter(([field]) => field in (models[name] ?? {}));
  return blank(name, Object.fromEntries(known) as Model);
}
