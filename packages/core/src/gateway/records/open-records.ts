// The records that say where a payment stands. They need only a store, so a process that runs no
// gateway can open them too.
import { type Claims, createClaims } from "../../idempotency/claims.ts";
import { createNotes, type Notes } from "../../idempotency/notes.ts";
import type { Store } from "../../idempotency/store.ts";
import { RESEND_WINDOW_MS, type Settings } from "../../webhooks/settings.ts";
import type { Entry, EntryWithState } from "../rules/period.ts";
import type { ChargeResult } from "../types.ts";
import { createLedgers, type Ledgers } from "./ledgers.ts";
import { createPeriods, type Periods } from "./periods.ts";

export interface Records {
  store: Store;
  settings: Settings;
  notes: Notes;
  claims: Claims;
  periods: Periods;
  payments: Ledgers<ChargeResult>;
}

export function openRecords(store: Store, receiverSettings: Settings, canLookUp = false): Records {
  // Forgetting an event early costs a repeated listener. Forgetting a charge could cost money.
  const retentionMs = Math.max(receiverSettings.retentionMs, RESEND_WINDOW_MS);
  const settings = { ...receiverSettings, retentionMs };
  const notes = createNotes(store, settings);
  const claims = createClaims(store, settings);
  return {
    store,
    settings,
    notes,
    claims,
    periods: createPeriods(notes, retentionMs),
    payments: createLedgers("payment", { notes, claims, settings }, canLookUp),
  };
}

export type PeriodPayment = EntryWithState & {
  result: ChargeResult | undefined;
  /** The provider's ids of the links that can still be paid. */
  openLinks: string[];
};

/** Reads the ledger of each entry. */
export async function withStates(
  ledgers: Ledgers<ChargeResult>,
  entries: Entry[],
): Promise<PeriodPayment[]> {
  const payments: PeriodPayment[] = [];
  for (const entry of entries) {
    const { state, current, transactions } = await ledgers.read(entry.paymentId);
    const links = transactions.all.filter(({ report }) => report.status === "redirect");
    payments.push({
      ...entry,
      state: entry.paidAs ? "paid" : state,
      result: current?.result,
      openLinks: links.flatMap(({ id }) => id ?? []),
    });
  }
  return payments;
}
