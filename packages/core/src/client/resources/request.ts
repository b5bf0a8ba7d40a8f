import * as z from "zod";
import { parseInput } from "../../input/validation.ts";
import { metadata } from "../fields.ts";
import type { CallOptions, Query, Send } from "../types.ts";

export interface RequestInput {
  /** Default: POST with a `body`, otherwise GET. */
  method?: "GET" | "POST";
  /** With or without the leading `/merchant/`. */
  path: string;
  query?: Query;
  body?: Record<string, unknown>;
  /** Lets a POST be repeated after an unclear failure. A GET always may be. */
  idempotent?: boolean;
}

/** Calls any other merchant endpoint, and gives its `data` unchecked. */
export type RequestMethod = <Data = unknown>(
  input: RequestInput,
  options?: CallOptions,
) => Promise<Data>;

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const schema = z
  .strictObject({
    method: z.enum(["GET", "POST"]).optional(),
    // No dots, colons or doubled slashes, so that no path can take the key to another address.
    path: z
      .string()
      .regex(/^\/?[\w-]+(\/[\w-]+)*$/, 'must look like "plan/list"; use query for the rest'),
    query: z.record(z.string(), z.union([scalar, z.array(scalar)]).optional()).optional(),
    body: metadata.optional(),
    idempotent: z.boolean().optional(),
  })
  .refine(({ method, body }) => method !== "GET" || !body, "a GET takes query, not body");

export function createRequest(send: Send): RequestMethod {
  return async (input, options) => {
    const { path, query, body, idempotent, ...rest } = parseInput("request", schema, input);
    const method = rest.method ?? (body ? "POST" : "GET");
    const howToCheck =
      "Read the record back before you try again, or pass idempotent: true if a repeat is harmless.";
    return send(
      {
        method,
        path: path.replace(/^\/?(merchant\/)?/, ""),
        query,
        body: method === "POST" ? () => body ?? {} : undefined,
        howToCheck: method === "POST" && !idempotent ? howToCheck : undefined,
      },
      options,
    );
  };
}
