// The tests of earlier releases that expect a result which has since been corrected, and why.
export const RELEASES = ["ae1ef31", "7a83220", "49be67d"];

/** `after` is the last release that gave the old result. */
const CORRECTIONS = [
  {
    after: "ae1ef31",
    why: "UniBee sends invoice.paid for a refund's credit note too.",
    tests: ["the API moves a subscription, its invoice and a refund through their states"],
  },
  {
    after: "ae1ef31",
    why: "At UniBee a failed payment leaves its subscription pending, and so it does in the simulator now.",
    tests: [
      "the shop, in Chromium an altered token is refused, a hostile name stays text, and giving up fails the subscription",
    ],
  },
  {
    after: "7a83220",
    why: "A call first reads who has the email, so that it moves no account to another user.",
    tests: [
      "a lost answer leaves the one-time payment pending and findable, where a repeat cancels it",
      "ids one that its account no longer carries loses its access",
    ],
  },
  {
    after: "7a83220",
    why: "Refunds now go first. Their list takes the one fault, so the problem is found at once.",
    tests: ["a scan that met emptyList is made again", "a scan that met serverError is made again"],
  },
  {
    after: "7a83220",
    why: "A report changes only the transaction that it names.",
    tests: [
      "pending d, link a, pending a, failed d: failed is true, and charged again is false",
      "pending d, failed other-id, link a: failed is true, and charged again is true",
      "pending d, pending other-id, failed other-id: failed is true, and charged again is true",
      "link a, pending other-id, failed a: failed is true, and charged again is true",
    ],
  },
  {
    after: "7a83220",
    why: "A link does not undo a debit under the same id.",
    tests: ["pending d, link d: failed is false, and charged again is true"],
  },
  {
    after: "7a83220",
    why: "A second failure without an id may be a repeat of the first, so it ends no debit.",
    tests: ["link a, failed, link b, pending b, failed: failed is true, and charged again is true"],
  },
  {
    after: "49be67d",
    why: "UniBee bills a period anew once its invoice is cancelled, and so does the simulator now.",
    tests: [
      "the live record decides a payment cancelled before its event arrives is not charged",
      "the result is saved, then reported even if the payment was cancelled before the retry",
      "a throw means unknown and the app hears once if the payment stops being pending",
      "a throw means unknown or again, if hearing of it failed",
      "the audit lists overdue payments that were never seen or never finished, and changes nothing",
    ],
  },
  {
    after: "49be67d",
    why: "UniBee replaces a renewal's invoice 20 minutes after the period ends, and so does the simulator now.",
    tests: [
      "two servers with payments 'replaced', 'inline' one that is pending at the provider holds the invoice until it is reported failed",
      "two servers with payments 'replaced', 'queued' one that is pending at the provider holds the invoice until it is reported failed",
      "two servers with payments 'reused', 'inline' one that is pending at the provider holds the invoice until it is reported failed",
      "two servers with payments 'reused', 'queued' one that is pending at the provider holds the invoice until it is reported failed",
      "deliveries with reusePayments false, the link and the 12-hour retry make 3 payments",
      "deliveries with reusePayments true, the link and the 12-hour retry make 1 payments",
      "a debit that is processing for days is taken once",
      "a subscriber in grace is sent to the open invoice",
    ],
  },
  {
    after: "49be67d",
    why: "These recordings jumped over days on UniBee's test clock. The simulator's clock now stops wherever UniBee acts, unless told to jump.",
    tests: [
      "the simulator replays cancel-at-period-end",
      "the simulator replays free-plan",
      "the simulator replays renewal-unpaid",
      "the simulator replays trial-end-given",
      "the simulator, put through the same steps gives the statuses and event types of cancel-at-period-end",
      "the simulator, put through the same steps gives the statuses and event types of free-plan",
      "the simulator, put through the same steps gives the statuses and event types of renewal-unpaid",
      "the simulator, put through the same steps gives the statuses and event types of trial-end-given",
    ],
  },
  {
    after: "49be67d",
    why: "The simulator prorates as UniBee does, which gives one cent less here.",
    tests: ["an upgrade costs what was quoted, although time has passed, and a downgrade nothing"],
  },
  {
    after: "49be67d",
    why: "A call first reads who has an id like this one, so that it takes nobody's account.",
    tests: [
      "subscriptionPayments.create posts its input to subscription/payment/new",
      "events that come one by one, and repeat what was just read, cost no call",
    ],
  },
  {
    after: "49be67d",
    why: "A report is signed by the payment's present gateway, as UniBee requires. This test moves the payment only in a mock.",
    tests: ["but not after the first gateway's call has thrown, until either hears how it ended"],
  },
  {
    after: "49be67d",
    why: "A refund that succeeds after UniBee has given it up raises paid_after_cancel.",
    tests: [
      "so is a success that comes late, after a failure from the provider's webhook",
      "so is a success that comes late, after a failure from the handler",
      "a failed try under another id is none, whichever comes first",
    ],
  },
  {
    after: "49be67d",
    why: "A code for the present plan stops all renewals at UniBee, so it is refused.",
    tests: [
      "a recurring discount can be given for the present plan, and takes effect on the next invoice",
    ],
  },
  {
    after: "49be67d",
    why: "A checkout takes `plan` now, and a subscription has `features`. These expected neither.",
    tests: ["checkout names what is missing", "a subscription has its plan, add-ons and limits"],
  },
  {
    after: "49be67d",
    why: "It breaks the keys of the sharded sets, which the schedule has replaced.",
    tests: ["the monitor reads no shard of a large set"],
  },
];

export function correctedSince(release) {
  const since = RELEASES.slice(RELEASES.indexOf(release));
  return CORRECTIONS.filter(({ after }) => since.includes(after)).flatMap(({ tests }) => tests);
}

/** The amount has moved from a card's heading to a row of its own. */
const AMOUNT_IN_ITS_ROW = {
  file: "test/dashboard.test.ts",
  from: "</a>, 49.00 EUR`",
  to: "</a>[^]*49.00 EUR`",
};

/** Edits to a release's tests, where listing them above would leave too much untested. */
export const EDITS = {
  ae1ef31: [
    {
      // It dates its payments a day before the store. Replays of those are no longer charged
      // unchecked, since the provider may have forgotten their keys.
      file: "test/faults/run-faults.ts",
      from: "Date.now() - DAY",
      to: "Date.now() - 0.9 * DAY",
    },
  ],
  "7a83220": [AMOUNT_IN_ITS_ROW],
  "49be67d": [
    AMOUNT_IN_ITS_ROW,
    {
      // Its stand-in for UniBee never answers a call that it does not know, and the kit now asks
      // about top-ups and open invoices.
      file: "test/stories.test.ts",
      from: '"user/list": () =>',
      to: `"subscription/onetime_addon_purchase_list": () => ({ subscriptionOnetimeAddons: [] }),
        "invoice/list": () => ({ invoices: [] }),
        "user/list": () =>`,
    },
  ],
};
