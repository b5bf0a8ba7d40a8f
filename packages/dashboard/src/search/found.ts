import type { Page } from "../layout.ts";
import type { Reading } from "../reading.ts";

/** A page, or no page. With `errors`, the thing that was searched for may exist all the same. */
export type Found = Page | { errors: string[] };

export function nothingIn(unibee: Reading<unknown>, store?: Reading<unknown>): Found {
  const errors: string[] = [];
  if (!unibee.ok) errors.push(`UniBee could not be read. ${unibee.error}`);
  if (store && !store.ok) errors.push(`The kit's record could not be read. ${store.error}`);
  return { errors };
}
