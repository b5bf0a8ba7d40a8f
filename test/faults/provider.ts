// A payment provider in a process of its own. Its ledger is the truth that the run is judged by.
import { json } from "node:stream/consumers";
import { serve } from "../support/net.ts";

const { honoursKeys } = JSON.parse(process.argv[2]);
const ledger = [];
const byKey = new Map();
const calls = {};
const granted = new Set();
const problems = [];
let trap = null;
let releaseTrapped = () => {};

const routes = {
  async "/move"({ id, amount, idempotencyKey, pid }) {
    calls[id] = (calls[id] ?? 0) + 1;
    if (!honoursKeys || !byKey.has(idempotencyKey)) {
      ledger.push({ id, amount, transactionId: `txn-${ledger.length}` });
      byKey.set(idempotencyKey, ledger.at(-1));
    }
    const entry = byKey.get(idempotencyKey);
    if (trap && id.startsWith(trap.prefix) && calls[id] === 1) {
      trap.spring({ id, pid });
      trap = null;
      await new Promise((resolve) => {
        releaseTrapped = resolve;
      });
    }
    return entry;
  },
  /** Answers when the next charge or refund is booked, and holds that one's answer back. */
  "/trap": ({ prefix }) =>
    new Promise((spring) => {
      trap = { prefix, spring };
      process.send("armed");
    }),
  "/release": () => releaseTrapped(),
  "/calls": ({ id }) => calls[id],
  "/grant": ({ invoiceId }) => void granted.add(invoiceId),
  "/problem": (problem) => problems.push(problem),
  "/books": () => ({ ledger, calls, problems, granted: [...granted] }),
};

const { url } = await serve(async (request, response) => {
  // A caller may be killed halfway through its request.
  const input = await json(request).catch(() => undefined);
  if (input) response.end(JSON.stringify((await routes[request.url](input)) ?? null));
});
process.on("disconnect", () => process.exit()).send(url);
