import pLimit from "p-limit";

const AT_ONCE = 8;

/** Works through `items` in order, a few at a time, until they run out or `signal` aborts. */
export async function eachAtOnce<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  const limit = pLimit(AT_ONCE);
  const errors: unknown[] = [];

  async function run(item: Item): Promise<void> {
    // A few failures must not hold up the rest, but during an outage every item would time out.
    if (signal?.aborted || errors.length >= AT_ONCE) return;
    try {
      await work(item);
    } catch (error) {
      errors.push(error);
    }
  }

  // The first error is thrown only at the end, so that no work runs on behind the rejection.
  await limit.map(items, run);
  if (errors.length > 0) throw errors[0];
}
