import { describe, expect, test } from "vitest";
import { SQLITE, STORES } from "../support/backends.ts";
import { runFaults } from "./run-faults.ts";

describe.each(STORES)("three servers on $name", (storage) => {
  const whole = { payments: 300, refunds: 54, lost: 0, doubled: 0, eventsLost: 0 };
  if (storage.name === "PostgreSQL") whole.wrongWallets = 0;

  describe
    .skipIf(storage.isMissing)
    .each([["inline", false], ...(storage === SQLITE ? [] : [["queued", true]])])(
    "%s",
    { timeout: 400_000 },
    (_, queued) => {
      async function run(crashes) {
        const result = await runFaults({ payments: 300, seed: 1, queued, crashes, storage });
        const { givenUp, lostAnswers, rateLimited, serverErrors, replaced } = result.injected;
        const struck = [givenUp, lostAnswers, rateLimited, serverErrors, replaced];
        expect([...struck, result.replayed, result.collected]).not.toContain(0);
        return result;
      }

      test("lose and double nothing through kills, a pause and a kill of the database", async () => {
        const result = await run(true);
        expect(result).toMatchObject(whole);
        expect(result.problems).not.toContain("report_conflict");
        // Three kills and a pause each cut one call off.
        expect(result.repeatedCalls).toBeGreaterThanOrEqual(4);
      });

      test("call the provider exactly once when nothing crashes, with no help from its keys", async () => {
        expect(await run(false)).toMatchObject({ ...whole, repeatedCalls: 0, problems: [] });
      });
    },
  );
});
