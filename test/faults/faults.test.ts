import { describe, expect, test } from "vitest";
import { redisServerPath } from "../support/tools.ts";
import { runFaults } from "./run-faults.ts";

const WHOLE = { payments: 300, refunds: 54, lost: 0, doubled: 0, eventsLost: 0 };

describe.skipIf(!redisServerPath).each([
  ["inline", false],
  ["queued", true],
])("three servers, %s", { timeout: 400_000 }, (_, queued) => {
  async function run(crashes) {
    const result = await runFaults({ payments: 300, seed: 1, queued, crashes });
    const { givenUp, lostAnswers, rateLimited, serverErrors } = result.injected;
    expect(
      Math.min(givenUp, lostAnswers, rateLimited, serverErrors, result.recovered),
    ).toBeGreaterThan(0);
    return result;
  }

  test("lose and double nothing through kills, a pause and a Redis restart", async () => {
    const result = await run(true);
    expect(result).toMatchObject(WHOLE);
    expect(result.problems).not.toContain("report_conflict");
    // Three kills and a pause each cut one call off.
    expect(result.repeatedCalls).toBeGreaterThanOrEqual(4);
  });

  test("call the provider exactly once when nothing crashes, with no help from its keys", async () => {
    expect(await run(false)).toMatchObject({ ...WHOLE, repeatedCalls: 0, problems: [] });
  });
});
