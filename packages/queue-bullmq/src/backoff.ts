export interface Backoff {
  firstMs: number;
  maxMs: number;
}

/** The least wait after a job's nth failed try. It doubles up to `maxMs`. */
export function delayAfter(tries: number, { firstMs, maxMs }: Backoff): number {
  return Math.min(maxMs, firstMs * 2 ** (tries - 1));
}

/** How many tries it takes for the waits between them to add up to `durationMs`. */
export function triesToCover(durationMs: number, backoff: Backoff): number {
  let tries = 1;
  let waited = 0;
  while (waited < durationMs && delayAfter(tries, backoff) < backoff.maxMs) {
    waited += delayAfter(tries++, backoff);
  }
  return tries + Math.max(0, Math.ceil((durationMs - waited) / backoff.maxMs));
}
