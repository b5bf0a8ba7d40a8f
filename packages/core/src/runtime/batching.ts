interface Waiting<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

const BATCHES_AT_ONCE = 2;

/**
 * Turns a call for many items into a call for one. Items that arrive while earlier batches are on
 * their way go together in the next. It uses no timer, so a lone item is sent at once, and an
 * app's fake timers cannot hold it up.
 */
export function inBatches<Item, Result>(
  maxItems: number,
  send: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  const waiting: Waiting<Item, Result>[] = [];
  let senders = 0;

  async function sendWaiting(): Promise<void> {
    senders++;
    // This lets in the other items that the running code is about to add.
    await undefined;
    while (waiting.length > 0) {
      const batch = waiting.splice(0, maxItems);
      try {
        const results = await send(batch.map(({ item }) => item));
        for (const [index, { resolve }] of batch.entries()) resolve(results[index] as Result);
      } catch (error) {
        // Those behind it fail too, or an outage would cost them one timeout for each batch ahead.
        const behind = waiting.length > maxItems ? waiting.splice(0) : [];
        for (const { reject } of [...batch, ...behind]) reject(error);
      }
    }
    senders--;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (senders < BATCHES_AT_ONCE) void sendWaiting();
    });
}
