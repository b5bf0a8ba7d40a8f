import * as z from "zod";

export type Metadata = Record<string, unknown>;

/** The schemas for an interface's fields, to extend an object schema with. */
export type Shape<Fields> = {
  [Name in keyof Required<Fields>]: undefined extends Fields[Name]
    ? z.ZodOptional<z.ZodType<Fields[Name]>>
    : z.ZodType<Fields[Name]>;
};

export const text: z.ZodString = z.string().regex(/\S/, "must not be empty");

/** An id under a signature. A lone surrogate would be signed as one text and read as another. */
export const id: z.ZodString = text.refine(
  (value) => !/[\p{Cc}\p{Cs}]/u.test(value),
  "must have no control characters",
);

export const numericId: z.ZodInt = z.int().positive();

/** 0 is UniBee's default product. */
export const productId: z.ZodInt = z.int().nonnegative();

export const email: z.ZodString = text.regex(/^\S+@\S+$/, "must be an email address");

/** UniBee takes an empty list for no filter at all. */
export const listOf = (item: z.ZodInt): z.ZodArray<z.ZodInt> => z.array(item).min(1);

export const amount: z.ZodInt = z
  .int("must be a whole number in the currency's small unit, such as cents")
  .positive();

export const httpUrl: z.ZodString = z
  .string()
  .refine(
    (value) => /^https?:\/\/[^\s\p{Cc}]+$/iu.test(value) && URL.canParse(value),
    "must be an http(s) URL",
  );

export const epochSeconds: z.ZodInt = z
  .int("must be whole epoch seconds: use Math.floor(Date.now() / 1000)")
  .positive()
  .max(99_999_999_999, "must be epoch seconds, not milliseconds: use Math.floor(ms / 1000)");

export const metadata: z.ZodType<Metadata> = z
  .record(z.string(), z.unknown())
  .refine(isSerializable, "must be JSON: no BigInt and no cycles");

function isSerializable(value: unknown): boolean {
  try {
    JSON.stringify(value);
    return true;
  } catch {
    return false;
  }
}
