// Builds the client's methods: check the input, then send.
import type { ZodType } from "zod";
import { parseInput } from "../input/validation.ts";
import type { CallOptions, Query, Send } from "./types.ts";

export type Method<Input, Data> = (input: Input, options?: CallOptions) => Promise<Data>;

/** Every match, newest first and once each, fetched as you iterate. */
export type ListMethod<Filter, Row> = (
  filter?: Filter,
  options?: CallOptions,
) => AsyncIterable<Row>;

interface Spec<Input> {
  /** The method's name, for errors. */
  name: string;
  path: string;
  schema: ZodType<Input>;
  /** For a call that is unsafe to repeat: how to learn whether it ran. */
  howToCheck?: string | undefined;
  mayMoveAccount?: boolean;
}

export function get<Input, Data>(
  send: Send,
  { name, path, schema }: Spec<Input>,
): Method<Input, Data> {
  return async (input, options) =>
    send({ method: "GET", path, query: parseInput(name, schema, input) as Query }, options);
}

export function post<Input extends object, Data>(
  send: Send,
  { name, schema, ...call }: Spec<Input>,
): Method<Input, Data> {
  return async (input, options) => {
    const fields = parseInput(name, schema, input);
    return send({ ...call, method: "POST", body: () => fields }, options);
  };
}
