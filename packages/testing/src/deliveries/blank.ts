import catalogue from "./models.json" with { type: "json" };

const models: Record<string, Record<string, string>> = catalogue.models;
const ZEROES: Record<string, unknown> = { integer: 0, number: 0, string: "", boolean: false };

/** Each event name with the name of its payload model. */
export const EVENT_MODELS: ReadonlyMap<string, string> = new Map(Object.entries(catalogue.events));

/** Each model with every field at its zero value. */
export const BLANKS: Map<string, Record<string, unknown>> = new Map(
  Object.entries(models).map(([name, fields]) => [
    name,
    Object.fromEntries(
      Object.entries(fields).map(([field, type]) => [field, ZEROES[type] ?? null]),
    ),
  ]),
);

/** A model with every field that UniBee sends: `fields`, and Go's zero value for the rest. */
export function blank<Model>(name: string, fields: Model): Model {
  return { ...BLANKS.get(name), ...fields };
}

/** The same, leaving out those of `fields` that the model does not have. */
export function narrow<Model>(name: string, fields: object): Model {
  const model = blank<Record<string, unknown>>(name, {});
  for (const field in model) {
    if (field in fields) model[field] = (fields as typeof model)[field];
  }
  return model as Model;
}
