/** Ways to take one guard out of the kit, to show that the checks bite: a file, its text, and a stand-in. */
export const GUARDS = {
  "invoice-guard": [["gateway/settle.ts", "await flow.invoices?.admit(live)", "undefined"]],
  "owner-check": [
    ["memory-store.ts", "entry?.owner === owner && entry.expiresAt", "entry && entry.expiresAt"],
    [
      "memory-store.ts",
      "const entry = leased.get(key);\n    return",
      "const entry = leased.get(key) ?? settled.get(key);\n    if (entry?.attempt) settled.delete(key);\n    return",
    ],
  ],
  "live-check": [["gateway/payments/flow.ts", "demand: demandOf(detail)", 'demand: "due"']],
  "saving-first": [
    ["gateway/call-handler.ts", "await claim.complete(encode(result));", "await claim.release();"],
    [
      "gateway/publish.ts",
      "await (mustBeSaved ? save() : save().catch(goOnUnchecked(parts, id, live)))",
      "mustBeSaved ? await save() : undefined",
    ],
    [
      "gateway/send.ts",
      "if (reviewed.isReviewed) {",
      'await parts.ledgers.add(id, result, "app"); if (reviewed.isReviewed) {',
    ],
  ],
  "locking-first": [
    [
      "subscriptions/sync.ts",
      "await readLive(client, subject, known, pacingOf(batch.requests))",
      "batch.early",
    ],
    [
      "subscriptions/sync.ts",
      "let versionOnArrival: number | undefined;",
      "let versionOnArrival; batch.early = await readLive(client, subject, { saved: await notes.read(key), hints: batch.hints }, {});",
    ],
    ["subscriptions/sync.ts", "if (isNewer && [...batch.hints].every(has)) return true;", ""],
  ],
  "reconciler-collecting": [
    ["gateway/operate/reconcile.ts", "await considerUncollected(round, live, state);", "void 0;"],
  ],
  "whole-amount": [
    ["rules/amounts.ts", ": { amount, currency };", ": { amount: amount / 2, currency };"],
  ],
  charging: [
    ["rules/next-step.ts", 'return hasAmount ? { do: "call" }', 'return false ? { do: "call" }'],
  ],
  "paid-after-cancel": [
    [
      "gateway/parts.ts",
      "=> parts.problems.mention(",
      '=> problem.code === "paid_after_cancel" || parts.problems.mention(',
    ],
    [
      "gateway/parts.ts",
      "=> parts.problems.raise(",
      '=> problem.code === "paid_after_cancel" || parts.problems.raise(',
    ],
  ],
  "subscription-events": [
    ["create-subscriptions.ts", "if (!concerned) return;", "if (true) return;"],
  ],
  "usage-limit": [
    ["meter/counter.ts", "counter.used + held + value", "(counter.unsent ?? 0) + value"],
  ],
  "usage-ids": [["meter/send.ts", "batch.id}-", "randomUUID()}-"]],
  "double-click": [
    ["purchase/lock.ts", "purchaseKey(nameOf(subject))", "purchaseKey(String(Math.random()))"],
  ],
};
