// What a customer has chosen. It travels in forms and links, so that no page forgets it.

export interface Order {
  /** The kit sells only a published plan by this field, so it is safe to take from a browser. */
  plan: string;
  quantity: number;
  discountCode: string | undefined;
  /** Says which one to change, for a customer who has several. */
  subscriptionId: string | undefined;
}

const textIn = (value: unknown) => (typeof value === "string" && value.trim()) || undefined;

/** The kit checks each field, so nothing here has to. */
export const orderIn = (fields: Record<string, unknown> = {}): Order => ({
  plan: textIn(fields.plan) ?? "",
  quantity: Number(fields.quantity),
  discountCode: textIn(fields.discountCode),
  subscriptionId: textIn(fields.subscriptionId),
});

export function linkWith(path: string, order: Partial<Order>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(order)) {
    if (value) query.set(name, String(value));
  }
  return `${path}?${query}`;
}
