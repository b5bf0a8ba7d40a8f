import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { STORES } from "../support/backends.ts";
import { metered } from "../support/metered.ts";
import { nextMessage, stopProcess } from "../support/processes.ts";

const limits = { tokens: 1200, exports: 80 };
const simulator = {
  metrics: { tokens: "sum" },
  plans: [{ id: 913, planName: "Team", amount: 4900, limits }],
};

describe.each(STORES)("three processes on $name", (storage) => {
  test.skipIf(storage.isMissing)(
    "allow exactly the limit through kills, and UniBee gets each use once",
    async () => {
      const backend = await storage.start();
      const folder = mkdtempSync(join(tmpdir(), "unibee-kit-meter-"));
      onTestFinished(() => Promise.all([backend.stop(), rmSync(folder, { recursive: true })]));
      const { unibee, meter, atUniBee } = await metered({
        simulator,
        webhooks: { store: backend.store("app") },
      });
      const journal = join(folder, "journal");
      writeFileSync(journal, "");
      const entries = () =>
        readFileSync(journal, "utf8")
          .split("\n")
          .slice(0, -1)
          .map((line) => JSON.parse(line));

      async function start() {
        const settings = {
          clientOptions: unibee.clientOptions,
          queueOptions: backend.queueOptions,
          journal,
        };
        const child = fork(new URL("./meter-app.ts", import.meta.url), [JSON.stringify(settings)], {
          execArgv: ["--import", "tsx"],
        });
        onTestFinished(() => stopProcess(child));
        const ended = once(child, "exit");
        await nextMessage(child);
        return { child, ended };
      }
      unibee.faults.lostAnswer({ path: "event/new", times: 5 });
      const servers = await Promise.all([start(), start(), start()]);
      const replacements = [];
      for (const [nth, { child }] of servers.entries()) {
        await expect.poll(() => entries().length).toBeGreaterThan(300 * (nth + 1));
        expect(child.kill("SIGKILL")).toBe(true);
        replacements.push(start());
      }
      for (const { ended } of await Promise.all(replacements)) await ended;

      // As an app would, it repeats each use that got no answer, under the same id.
      const uses = new Map(entries().map((entry) => [entry.eventId, entry]));
      for (const { metric, eventId, isAllowed } of uses.values())
        if (isAllowed === undefined)
          uses.get(eventId).isAllowed = (await meter.record("u1", { metric, eventId })).allowed;
      await meter.flush();
      for (const [metric, limit] of Object.entries(limits)) {
        const allowed = [...uses.values()].filter((use) => use.metric === metric && use.isAllowed);
        expect([allowed.length, await atUniBee(metric)]).toEqual([limit, limit]);
      }
    },
  );
});
