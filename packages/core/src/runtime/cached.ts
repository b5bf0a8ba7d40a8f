/** How soon a load that has failed is tried again. */
const RETRY_MS = 5000;

/**
 * Keeps what `load` gives for `ttlMs`, so that any number of callers cause one load. After that the
 * old value is served while the new one loads, and for as long as loading fails.
 */
export function cached<Value>(
  ttlMs: number,
  load: (previous: Value | undefined) => Promise<Value>,
): () => Promise<Value> {
  let last: { value: Value } | undefined;
  let loading: Promise<Value> | undefined;
  let dueAt = 0;

  async function refresh(): Promise<Value> {
    dueAt = Number.POSITIVE_INFINITY;
    try {
      last = { value: await load(last?.value) };
      dueAt = Date.now() + ttlMs;
      return last.value;
    } catch (error) {
      dueAt = Date.now() + RETRY_MS;
      throw error;
    }
  }

  return async () => {
    if (!loading || Date.now() >= dueAt) {
      loading = refresh();
      loading.catch(() => {}); // Callers who wait for it get the error.
    }
    return last ? last.value : loading;
  };
}
