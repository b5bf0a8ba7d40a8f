// Planted faults, which show that the checks bite. Each takes one guard out of the kit by changing
// what the kit is given: its store, UniBee's bodies, or its options. So they rest on stored keys and
// public names, which releases keep, and on nothing in the kit's source.
import { randomUUID } from "node:crypto";
import { debtOf, isRenewal } from "./books.ts";
import { overwrite, withoutMemoryOf, withRewrittenNotes } from "./broken-stores.ts";
import { DAY } from "./time.ts";

const isPayment = (record) => "splitSequence" in record && "totalAmount" in record;
const isInvoice = (record) => "invoiceName" in record && "invoiceId" in record;

/**
 * `foundAs` is the violation that the fault must lead to, and `firstSeed` is where a search begins.
 * The search passes over the seeds that lack what it `needs`.
 * `plant` gives any of the seams in `plant.ts`. It calls `hit` whenever it has changed something.
 */
export const GUARDS = {
  // The kit keeps no record of which payments of an invoice it has charged.
  "invoice-guard": {
    foundAs: /the kit began .* of the same invoice/,
    firstSeed: 1,
    plant: ({ hit }) => ({
      store: (store) =>
        withoutMemoryOf(store, (key) => /^(invoice|user-invoices):/.test(key) && hit()),
      record(record) {
        // Nor does it ask UniBee, since every payment seems as old as its invoice.
        if (!record.payment || !record.invoice) return record;
        return { ...record, invoice: { ...record.invoice, createTime: record.payment.createTime } };
      },
    }),
  },

  // The kit takes an invoice that replaces another for a new period.
  "period-guard": {
    foundAs: /the kit began .* of the same period/,
    firstSeed: 1,
    plant: ({ hit, parts }) => ({
      record(record) {
        if (!isInvoice(record) || !isRenewal(record)) return record;
        const invoices = parts.unibee.invoicesOfDebt(debtOf(record));
        const nth = invoices.findIndex(({ invoice }) => invoice.invoiceId === record.invoiceId);
        return nth > 0 && hit() ? { ...record, periodStart: record.periodStart + nth } : record;
      },
    }),
  },

  // The store takes a write from a process whose lock has passed to another.
  "owner-check": {
    foundAs: /an old read/,
    needs: (mix) => mix.server.pauseBeforeSaving > 0,
    firstSeed: 10,
    plant({ hit }) {
      const holders = new Map();
      return {
        store: (store) => ({
          ...store,
          async claim(key, lease) {
            const claim = await store.claim(key, lease);
            if (claim.state === "claimed") holders.set(key, lease);
            return claim;
          },
          async release(key, lease, note) {
            if (await store.release(key, lease, note)) return true;
            hit();
            return (
              (await store.release(key, holders.get(key), note)) || overwrite(store, key, note)
            );
          },
        }),
      };
    },
  },

  // Every payment seems due, whatever UniBee has done with it.
  "live-check": {
    foundAs: /long after its invoice was closed/,
    needs: (mix) => mix.unibee.outagesPerDay > 0.5,
    firstSeed: 34,
    plant: ({ hit }) => ({
      record(record, source) {
        if (source.path !== "payment/detail") return record;
        if (isPayment(record) && record.status !== 10 && hit()) return { ...record, status: 10 };
        return isInvoice(record) && record.status !== 2 ? { ...record, status: 2 } : record;
      },
    }),
  },

  // A paid result is saved only once UniBee has accepted its report.
  "saving-first": {
    foundAs: /went to the provider after its result/,
    needs: (mix) => !mix.hasLookup && mix.unibee.outageAfterCharge > 0,
    firstSeed: 12,
    plant({ hit, parts }) {
      const isReported = (paymentId) =>
        parts.unibee.merchant.orders.get(paymentId).payment.status === 20;
      return {
        store: (store) => ({
          ...store,
          complete(key, lease, value) {
            const [, paymentId] = /^payment:(?:move|result):(.+)/.exec(key) ?? [];
            if (!value?.includes('"paid"') || !paymentId || isReported(paymentId))
              return store.complete(key, lease, value);
            hit();
            parts.unibee.onCall(async (_server, { body }) => {
              if (!body.signature || body.paymentId !== paymentId) return;
              await store.claim(key, lease);
              await store.complete(key, lease, value);
            });
            return store.release(key, lease);
          },
        }),
      };
    },
  },

  // A sync holds no lock while it reads UniBee.
  "locking-first": {
    foundAs: /an old read/,
    needs: (mix) => mix.unibee.slowAnswer > 0 || mix.server.pauseBeforeSaving > 0,
    firstSeed: 3,
    plant: ({ hit }) => ({
      store(store) {
        const isAccess = (key) => key.startsWith("access:");
        return {
          ...store,
          async claim(key, lease) {
            if (!isAccess(key)) return store.claim(key, lease);
            hit();
            return { state: "claimed", attempt: 1, note: (await store.read(key))?.note };
          },
          renew: async (key, lease) => isAccess(key) || store.renew(key, lease),
          release: (key, lease, note) =>
            isAccess(key) ? overwrite(store, key, note) : store.release(key, lease, note),
        };
      },
    }),
  },

  // A sync accepts the read that was under way when it was called. It tells that one from a later
  // read by the saved version, which here grows by two with each write.
  "fresh-sync": {
    foundAs: /sync gave/,
    firstSeed: 2,
    plant: ({ hit }) => ({
      store: (store) =>
        withRewrittenNotes(store, "access:", (saved) =>
          saved.version % 2 === 1 && hit() ? { ...saved, version: saved.version + 1 } : saved,
        ),
    }),
  },

  // The reconciler sees no pending payment, and so collects none.
  "reconciler-collecting": {
    foundAs: /is stranded/,
    needs: (mix) => mix.unibee.vanish > 0,
    firstSeed: 17,
    plant: ({ hit }) => ({
      record(record, { path, query, body }) {
        const isPendingList = path === "payment/list" && Number(query.status ?? body.status) === 10;
        return isPendingList && record.paymentDetails && hit() ? { total: 0 } : record;
      },
    }),
  },

  "whole-amount": {
    foundAs: /is asked for/,
    firstSeed: 1,
    plant: ({ hit }) => ({
      gatewayOptions: (options) => ({
        ...options,
        charge: (request) => hit() && options.charge({ ...request, amount: request.amount / 2 }),
      }),
    }),
  },

  // A refund uses the exchanged amount of its payment, in place of its own.
  "refund-amount": {
    foundAs: /is asked for .* for ref/,
    needs: (mix) => mix.unibee.exchange,
    firstSeed: 2,
    plant: ({ hit }) => ({
      record(record) {
        const exchange = record.payment?.gatewayCurrencyExchange;
        if (!record.refund || !exchange) return record;
        hit();
        return { ...record, refund: { ...record.refund, gatewayCurrencyExchange: exchange } };
      },
    }),
  },

  // The kit finds no usable amount, so it charges nothing and raises a problem for each payment.
  charging: {
    foundAs: /justifies invalid_amount/,
    firstSeed: 1,
    plant: ({ hit }) => ({
      record(record) {
        const gatewayCurrencyExchange = { to_currency: "USD", exchange_amount: 0 };
        return isPayment(record) && hit() ? { ...record, gatewayCurrencyExchange } : record;
      },
    }),
  },

  // A key's age restarts on each retry. The age is the time in the list of unsettled payments.
  "key-age": {
    foundAs: /the kit began .* of the same invoice/,
    needs: (mix) =>
      !mix.hasLookup &&
      mix.provider.keysLastMs === DAY &&
      mix.provider.keepsTimingOut > 0 &&
      !mix.store.hasOnlyFiveOperations,
    firstSeed: 12,
    plant: ({ hit, parts }) => ({
      gatewayOptions: (options) => ({
        ...options,
        charge(request) {
          const list = `unsettled-payments:${options.gatewayId}`;
          const { schedule } = parts.store.direct();
          if (request.attempt > 1 && schedule && hit())
            schedule.put(list, request.paymentId, Date.now());
          return options.charge(request);
        },
      }),
    }),
  },

  // A `lookup` that throws counts as `not_found`.
  "lookup-failure": {
    foundAs: /the kit began/,
    needs: (mix) => mix.hasLookup && mix.provider.keepsTimingOut > 0,
    firstSeed: 5,
    plant: ({ hit }) => ({
      gatewayOptions(options) {
        if (!options.lookup) return options;
        const notFound = () => hit() && { status: "not_found" };
        return { ...options, lookup: (request) => options.lookup(request).catch(notFound) };
      },
    }),
  },

  "paid-after-cancel": {
    foundAs: /calls for paid_after_cancel/,
    firstSeed: 1,
    plant: ({ hit }) => ({
      gatewayOptions: (options) => ({
        ...options,
        onProblem: (problem) =>
          problem.code === "paid_after_cancel" ? hit() : options.onProblem(problem),
      }),
    }),
  },

  // A change or a cancellation ignores a pending debit, since it sees none of the gateway's records.
  "pending-debit": {
    foundAs: /(changePlan|cancel) went ahead beside/,
    needs: (mix) => mix.webServers > 0,
    firstSeed: 1,
    plant: ({ hit, parts }) => ({
      store(store, server) {
        if (server.role !== "web") return store;
        const isChange = (action) =>
          action.server === server && !action.endedAt && /changePlan|cancel/.test(action.name);
        const isHidden = (key) =>
          /^(invoice|user-invoices|payment):/.test(key) &&
          parts.seen.actions.some(isChange) &&
          hit();
        return withoutMemoryOf(store, isHidden);
      },
    }),
  },

  // Events about subscriptions name no user, so none of them leads to a sync.
  "subscription-events": {
    foundAs: /has not followed an event/,
    needs: (mix) => mix.isQuiet,
    firstSeed: 40,
    plant: ({ hit }) => ({
      record(record, { type }) {
        if (!/^(subscription|user)\./.test(type)) return record;
        if ("externalUserId" in record && hit()) return { ...record, id: 0, userId: 0 };
        return "userId" in record ? { ...record, userId: 0 } : record;
      },
    }),
  },

  // Purchases take no lock.
  "double-click": {
    foundAs: /a double click has made/,
    needs: (mix) => mix.isQuiet,
    firstSeed: 77,
    plant: ({ hit }) => ({
      store: (store) => withoutMemoryOf(store, (key) => key.startsWith("purchase:") && hit()),
    }),
  },

  // A counter forgets the uses that it has sent.
  "usage-limit": {
    foundAs: /beyond the limit/,
    firstSeed: 1,
    plant: ({ hit }) => ({
      store: (store) =>
        withRewrittenNotes(store, "meter:", (counter) =>
          counter.used > 0 && hit() ? { ...counter, used: counter.unsent ?? 0 } : counter,
        ),
    }),
  },

  // A batch of usage that is sent again has a new id.
  "usage-ids": {
    foundAs: /were allowed and .* but UniBee has/,
    needs: (mix) => mix.unibee.lostAnswer > 0,
    firstSeed: 3,
    plant: ({ hit }) => ({
      request: (path, body) =>
        path === "metric/event/new" && hit() ? { ...body, externalEventId: randomUUID() } : body,
    }),
  },
};
