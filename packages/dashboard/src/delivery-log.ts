import type { MerchantWebhookLog } from "@unibee-kit/core";
import { DELIVERY_LOG, eventIdOf, pagesOf, sendThrough } from "@unibee-kit/core/internal";
import type { Kit } from "./kit.ts";
import { briefly } from "./reading.ts";

export type Attempt = MerchantWebhookLog & { eventId: string };

/** UniBee cannot search its log, so an event is looked for in this many pages of 100 rows. */
export const PAGES_TO_SEARCH = 4;

/** The reconciler knows the app's endpoint. Without one, it has to be the account's only endpoint. */
async function endpointOf(kit: Kit): Promise<number | undefined> {
  const { client, reconciler } = kit;
  const known = (await reconciler?.lastPass().catch(() => undefined))?.endpointId;
  if (known) return known;
  const { endpointList } = await client.webhookEndpoints.list(briefly(kit));
  const own = endpointList.filter(
    ({ webhookUrl }) => (reconciler?.url ?? webhookUrl) === webhookUrl,
  );
  if (own.length <= 1) return own[0]?.id;
  throw new Error(
    "UniBee has several endpoints. Create a reconciler, so that its url tells which is this app's.",
  );
}

/** The newest attempts, newest first. */
export async function readLog(kit: Kit, pages: number): Promise<Attempt[]> {
  const endpointId = await endpointOf(kit);
  if (endpointId === undefined) return [];
  const attempts: Attempt[] = [];
  for (let page = 0; page < pages; page++) {
    const { rows, total } = await pagesOf(
      sendThrough(kit.client.request),
      DELIVERY_LOG,
      { endpointId },
      briefly(kit),
    )(page, 100);
    for (const row of rows) {
      const eventId = eventIdOf(row);
      if (eventId) attempts.push({ ...row, eventId });
    }
    if (total <= (page + 1) * 100) break;
  }
  return attempts;
}

export async function findInLog(kit: Kit, eventId: string): Promise<Attempt[]> {
  const attempts = await readLog(kit, PAGES_TO_SEARCH);
  return attempts.filter((attempt) => attempt.eventId === eventId);
}

export interface IdsInEvent {
  paymentId?: string | undefined;
  refundId?: string | undefined;
  invoiceId?: string | undefined;
}

/** Pages show only these of an event's body, which can hold a login link. */
export function idsInBody(body: string | undefined): IdsInEvent {
  try {
    const { payment, refund, invoiceId } = JSON.parse(body ?? "{}");
    return { paymentId: payment?.paymentId, refundId: refund?.refundId, invoiceId };
  } catch {
    return {};
  }
}
