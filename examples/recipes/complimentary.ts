import type { Subscriptions } from "unibee-kit";

// In UniBee's portal, create a recurring discount of 100%. Anyone who knows its code gets the plan
// for nothing, so make the code long and random, and keep it on your server.
export async function giveComplimentaryPlan(
  subscriptions: Subscriptions,
  user: { id: string; email: string },
  { plan, discountCode }: { plan: string; discountCode: string },
): Promise<void> {
  const { status } = await subscriptions.checkout(user.id, {
    plan,
    email: user.email,
    discountCode,
  });
  if (status === "active") return;
  await subscriptions.cancel(user.id);
  throw new Error("The discount does not cover the whole price.");
}
