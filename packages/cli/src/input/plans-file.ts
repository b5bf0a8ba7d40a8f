// The file of `simulate --plans`. It is strict, since a misspelt field would change a price in silence.
import { describeIssues } from "@unibee-kit/core/internal";
import type { CatalogueOptions } from "@unibee-kit/testing";
import * as z from "zod";
import { usageError } from "../exit-codes.ts";
import { readJsonFile } from "./json-file.ts";

const name = z.string().regex(/^\S(.*\S)?$/, "must be text with no spaces around it");
const amount = z.int("must be a whole number of cents, such as 1900, with no quotes").nonnegative();
const count = z.int().nonnegative();
const id = z.int().positive();
const currency = z.string().regex(/^[A-Z]{3}$/, 'must be three capitals, such as "EUR"');

const prices = z.record(name, z.union([amount, z.strictObject({ amount, included: count })]));

const plan = z
  .strictObject({
    currency,
    externalPlanId: name,
    productId: count,
    intervalUnit: z.enum(["day", "week", "month", "year", "none"]),
    intervalCount: id.max(1000),
    trialDays: count.max(1000),
    trialAmount: amount,
    addon: z.boolean(),
    topUp: z.boolean(),
    archived: z.boolean(),
    published: z.boolean(),
    limits: z.record(name, count),
    prices,
    recurringPrices: prices,
    exchangeRates: z.record(currency, z.number().positive()),
    metadata: z.record(z.string(), z.unknown()),
  })
  .partial()
  .extend({ id, planName: name, amount });

const discount = z
  .strictObject({
    percent: z.number().positive().max(100),
    amount: amount.positive(),
    recurring: z.boolean(),
    planIds: z.array(id),
  })
  .partial()
  .extend({ code: name })
  .refine((one) => "percent" in one !== "amount" in one, "give either percent or amount");

const areDistinct = (values: unknown[]): boolean => new Set(values).size === values.length;

const catalogue = z.strictObject({
  plans: z
    .array(plan)
    .min(1, "needs at least one plan")
    .refine((plans) => areDistinct(plans.map((one) => one.id)), "two have the same id"),
  discounts: z
    .array(discount)
    .refine((all) => areDistinct(all.map(({ code }) => code)), "two have the same code")
    .optional(),
  metrics: z.record(name, z.enum(["count", "unique", "latest", "max", "sum"])).optional(),
});

/** The file holds a list of plans, or `{ plans, discounts, metrics }`. */
export function readPlansFile(path: string): CatalogueOptions {
  const given = readJsonFile(path);
  const { data, error } = catalogue.safeParse(Array.isArray(given) ? { plans: given } : given);
  if (data) return data as CatalogueOptions;
  throw usageError(
    `${path}: ${describeIssues(error)}. The smallest file is [{"id": 1, "planName": "Pro", "amount": 1900}].`,
  );
}
