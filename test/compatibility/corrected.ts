const EMAIL_CHECK = "The call first reads who has the email, so that it moves no account.";
const OWN_TRANSACTION = "A report changes only the transaction that it names.";
const SCAN =
  "Refunds now go first. Their list takes the one fault, so the problem is found at once.";

const BOTH = {
  "a lost answer leaves the one-time payment pending and findable, where a repeat cancels it":
    EMAIL_CHECK,
  "subscriptionPayments.create posts its input to subscription/payment/new": EMAIL_CHECK,
};

/** The tests of each release that expect a result which has since been corrected, and why. */
export const CORRECTED = {
  ae1ef31: {
    ...BOTH,
    "the API moves a subscription, its invoice and a refund through their states":
      "UniBee sends invoice.paid for a refund's credit note too.",
  },
  "7a83220": {
    ...BOTH,
    "ids one that its account no longer carries loses its access":
      "No call of the kit moves an account to another user by its email.",
    "a scan that met emptyList is made again": SCAN,
    "a scan that met serverError is made again": SCAN,
    "pending d, link a, pending a, failed d: failed is true, and charged again is false":
      OWN_TRANSACTION,
    "pending d, failed other-id, link a: failed is true, and charged again is true":
      OWN_TRANSACTION,
    "pending d, pending other-id, failed other-id: failed is true, and charged again is true":
      OWN_TRANSACTION,
    "link a, pending other-id, failed a: failed is true, and charged again is true":
      OWN_TRANSACTION,
    "pending d, link d: failed is false, and charged again is true":
      "A link does not undo a debit under the same id.",
    "link a, failed, link b, pending b, failed: failed is true, and charged again is true":
      "A second failure without an id may be a repeat of the first, so it ends no debit.",
  },
  "49be67d": {},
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
};
