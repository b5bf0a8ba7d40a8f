import type { MerchantWebhookLog } from "@unibee-kit/core";
import { DELIVERY_LOG, eventIdOf, pagesOf, sendThrough } from "@unibee-kit/core/internal";
import { briefly, type Kit } from "./kit.ts";

export type Attempt = MerchantWebhookLog & { eventId: string };

/** UniBee cannot search its log, so an event is looked for in this many pages of 100 rows. */
export const PAGES_TO_SEARCH = 4;

/** The reconciler knows the app's endpoint. Without one, it has to be the account's only endpoint. */
async function endpointOf({ client, reconciler }: Kit): Promise<number | undefined> {
  const known = (await reconciler?.lastPass().catch(() => undefined))?.endpointId;
  if (known) return known;
  const { endpointList } = await client.webhookEndpoints.list(briefly());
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
      briefly(),
    )(page, 100);
    for (const row of rows) {
      const eventId = eventIdOf(row);
      if (eventId) attempts.push({ ...row, eventId });
    }
    if (total <= (page + 1) * 100) break;
  }
  return attempts;
}
