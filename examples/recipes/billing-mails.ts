import type { Subscriptions, Webhooks } from "unibee-kit";

// Several events can call for the same mail. Send only one for each `key`.
type SendOnce = (mail: { key: string; to: string; text: string }) => Promise<void>;

export function sendBillingMails(
  { webhooks, subscriptions }: { webhooks: Webhooks; subscriptions: Subscriptions },
  sendOnce: SendOnce,
): void {
  // UniBee sends this every day towards the end of any period, whether it is a trial or not.
  webhooks.on("subscription.track", async ({ data: { user, subscription, dayLeft = 0 } }) => {
    if (!user?.externalUserId || dayLeft > 3) return;
    const access = await subscriptions.access(user.externalUserId);
    const own = access.subscriptions.find(
      ({ subscriptionId }) => subscriptionId === subscription?.subscriptionId,
    );
    if (own?.state !== "trialing" || own.cancelAtPeriodEnd) return;
    await sendOnce({
      key: `trial-ending:${own.subscriptionId}`,
      to: user.email,
      text: `Your trial of ${own.planName} ends on ${own.periodEnd.toDateString()}.`,
    });
  });

  // A decline sends this, and leaves the invoice open. `invoice.failed` comes only when it expires.
  webhooks.on("payment.failure", async ({ data: { user, invoice, payment } }) => {
    const sawItFail = payment.metadata?.manualPayment === true;
    if (!user || !invoice || sawItFail) return;
    await sendOnce({
      // UniBee replaces an overdue renewal's invoice, so the key names the period.
      key: `payment-failed:${invoice.subscriptionId}:${invoice.periodStart || invoice.invoiceId}`,
      to: user.email,
      // For the same reason, link to your billing page and not to this invoice.
      text: "Your payment has failed. Please pay at https://app.example.com/billing.",
    });
  });
}
