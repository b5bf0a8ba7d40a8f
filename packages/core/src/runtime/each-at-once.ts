/** Works through `items` in order, a few at a time, until they run out or `signal` aborts. */
export async function eachAtOnce<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  const waiting = [...items].values();
  async function worker(): Promise<void> {
    for (const item of waiting) {
      if (signal?.aborted) return;
      await work(item);
    }
  }
  // Waits for all, so that no work runs on behind a rejection.
  const endings = await Promise.allSettled(Array.from({ length: 8 }, worker));
  for (const ending of endings) if (ending.status === "rejected") throw ending.reason;
}
