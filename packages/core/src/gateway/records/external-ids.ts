// Leads from an id of the provider's back to its payment or refund, for `refresh`.
import type { Notes } from "../../idempotency/notes.ts";
import { DAY_MS } from "../../runtime/timing.ts";
import { externalIdKey, type MoneyKind } from "../keys.ts";

export interface ExternalIds {
  /** Oldest first. There are several if a link was offered again, or its money was moved on. */
  find(externalId: string): Promise<string[]>;
  add(externalId: string, id: string): Promise<void>;
}

type Saved = { ids: string[] };

/** A bank can take a debit back for 13 months, and a card dispute can open after 18. */
const KEPT_MS = 550 * DAY_MS;
const MAX_IDS = 20;

export function createExternalIds(kind: MoneyKind, gatewayId: number, notes: Notes): ExternalIds {
  const keyOf = (externalId: string): string => externalIdKey(gatewayId, kind, externalId);

  return {
    find: async (externalId) => (await notes.read<Saved>(keyOf(externalId)))?.ids ?? [],

    async add(externalId, id) {
      const append = ({ ids }: Saved = { ids: [] }): Saved | undefined =>
        ids.includes(id) ? undefined : { ids: [...ids, id].slice(-MAX_IDS) };
      await notes.update(keyOf(externalId), append, KEPT_MS);
    },
  };
}
