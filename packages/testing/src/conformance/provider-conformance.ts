import { AssertionError } from "node:assert";
import { configError } from "@unibee-kit/core/internal";
import { AMOUNT_RULES } from "./provider/amount-rules.ts";
import { fail } from "./provider/checks.ts";
import { LINK_RULES } from "./provider/link-rules.ts";
import { LOOKUP_RULES } from "./provider/lookup-rules.ts";
import { OUTAGE_RULES } from "./provider/outage-rules.ts";
import { REFUND_RULES } from "./provider/refund-rules.ts";
import { RENEWAL_RULES } from "./provider/renewal-rules.ts";
import { REPEAT_RULES } from "./provider/repeat-rules.ts";
import { Skipped } from "./provider/skip.ts";
import { type Rules, startTestBed, type TestBed } from "./provider/test-bed.ts";
import type { ProviderConformanceCase, ProviderUnderTest } from "./provider/types.ts";

type SetUp = () => ProviderUnderTest | Promise<ProviderUnderTest>;

/**
 * Tries your gateway handlers against a fake or sandbox of your provider, for any test runner. The
 * rules run them through a real gateway and the simulator, and also call them directly. They judge
 * by the money at the provider. `setUp` is called anew for each rule.
 *
 * @example
 * const setUp = () => ({ handlers, newCustomer, balanceOf, finish, loseNextAnswer, failNextCall });
 * for (const { name, run } of providerConformance(setUp)) test(name, run);
 */
export function providerConformance(setUp: SetUp): ProviderConformanceCase[] {
  if (typeof setUp !== "function")
    throw configError("providerConformance takes a function that sets your provider up.");
  const rules = {
    ...AMOUNT_RULES,
    ...RENEWAL_RULES,
    ...LINK_RULES,
    ...REFUND_RULES,
    ...OUTAGE_RULES,
    ...REPEAT_RULES,
    ...LOOKUP_RULES,
  };
  return Object.entries(rules).map(([name, rule]) => ({
    name,
    // Jest and Mocha would take a declared parameter for a `done` callback, and wait for its call.
    async run(...[context]) {
      try {
        await runRule(rule, await setUp());
      } catch (error) {
        if (!(error instanceof Skipped)) throw error;
        if (typeof context?.skip === "function") context.skip(error.message);
        else console.warn(`Skipped "${name}": ${error.message}.`);
      }
    },
  }));
}

async function runRule(rule: Rules[string], provider: ProviderUnderTest): Promise<void> {
  let bed: TestBed | undefined;
  try {
    checkProvider(provider);
    bed = await startTestBed(provider);
    await rule(bed);
    checkNoFlawedResult(bed);
  } catch (error) {
    if (!bed || !(error instanceof AssertionError)) throw error;
    fail([error.message, ...cluesOf(bed)].join("\n"));
  } finally {
    await bed?.close();
    await provider?.close?.();
  }
}

function checkProvider(provider: ProviderUnderTest): void {
  const required = {
    "handlers.charge": provider?.handlers?.charge,
    newCustomer: provider?.newCustomer,
    balanceOf: provider?.balanceOf,
  };
  for (const [name, member] of Object.entries(required)) {
    if (typeof member !== "function")
      throw configError(`providerConformance needs ${name}. Return it from your set-up function.`);
  }
  for (const name of ["lookup", "cancelLink", "refund", "lookupRefund"] as const) {
    const handler = provider.handlers[name];
    if (handler !== undefined && typeof handler !== "function")
      throw configError(`handlers.${name} must be a function.`);
  }
  const { currencies = ["EUR"] } = provider;
  const areCodes = Array.isArray(currencies) && currencies.every((code) => /^[A-Z]{3}$/.test(code));
  if (!areCodes || currencies.length === 0)
    throw configError('currencies must list ISO 4217 codes in capitals, as in ["EUR", "JPY"].');
}

/** The money can be right while a result is one that the gateway had to hand to a person. */
function checkNoFlawedResult({ problems }: TestBed): void {
  if (problems.some(({ code }) => code === "invalid_result" || code === "amount_mismatch"))
    fail("A handler gave a result that the gateway could not accept. Correct it as shown below.");
}

function cluesOf({ problems, recorder }: TestBed): string[] {
  const clues = problems.map(({ code, message }) => `The gateway raised ${code}: ${message}`);
  const failed = recorder.charges.findLast(({ answer }) => answer.status === "failed")?.answer;
  if (failed?.status === "failed" && failed.failureReason)
    clues.push(`charge failed with: ${failed.failureReason}`);
  if (recorder.lastError) clues.push(recorder.lastError);
  return clues;
}
