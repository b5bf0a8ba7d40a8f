import { backoffMs } from "@unibee-kit/core/internal";

export interface Backoff {
  firstMs: number;
  maxMs: number;
}

/** How many tries it takes for the waits between them to add up to `durationMs`. */
export function triesToCover(durationMs: number, backoff: Backoff): number {
  let tries = 1;
  let waited = 0;
  while (waited < durationMs && backoffMs(tries, backoff) < backoff.maxMs) {
    waited += backoffMs(tries++, backoff);
  }
  return tries + Math.max(0, Math.ceil((durationMs - waited) / backoff.maxMs));
}
