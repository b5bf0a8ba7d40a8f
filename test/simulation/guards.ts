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
  "live-check": [
    ["gateway/payment-flow.ts", 'isDue: status === "pending" && !isClosed', "isDue: true"],
  ],
  "saving-first": [
    ["gateway/call-handler.ts", "await claim.complete(encode(result));", "await claim.release();"],
    [
      "gateway/reporter.ts",
      "await results.save(id, result, late).catch(goOnUnchecked(id, live))",
      "undefined",
    ],
    [
      "gateway/send.ts",
      "if (isReviewed) {",
      "await results.save(id, result, true); if (isReviewed) {",
    ],
  ],
  "locking-first": [
    [
      "subscriptions/sync.ts",
      "await readLive(client, subject, { saved, hints: batch.hints }, { background })",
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
    [
      "gateway/reconcile.ts",
      'state === "uncollected" || state === "queued") {\n      if (olderThanMs',
      "false) {\n      if (olderThanMs",
    ],
  ],
};
