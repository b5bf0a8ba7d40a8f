export interface Backoff {
  /** The pause after the first failure. Each further failure doubles it. */
  firstMs: number;
  /** Default: no limit. */
  maxMs?: number | undefined;
  /** Varies the pause by up to half either way, so that servers do not all come back together. */
  jitter?: boolean | undefined;
}

/** How long to pause after so many failures in a row, counted from 1. */
export function backoffMs(failures: number, { firstMs, maxMs, jitter }: Backoff): number {
  const doubledMs = firstMs * 2 ** Math.max(0, failures - 1);
  const pauseMs = Math.min(doubledMs, maxMs ?? Number.POSITIVE_INFINITY);
  return jitter ? pauseMs * (0.5 + Math.random()) : pauseMs;
}
