import type { MerchantWebhookLog } from "@unibee-kit/core";
import { blank, EVENT_MODELS } from "../../deliveries/blank.ts";
import { randomText, seconds } from "../../deliveries/ids.ts";
import { MERCHANT_ID } from "../../deliveries/records.ts";
import type { Clock } from "../clock.ts";
import type { Endpoints } from "../endpoints.ts";
import { found } from "../refusal.ts";
import type { Sender } from "../sender.ts";
import type { DeliveryRecord } from "../types.ts";
import { pageOf, type Routes } from "./route.ts";

const LOG_KEPT_MS = 60 * 86_400_000;
const LOG_COLUMN_BYTES = 65_535;

export function webhookRoutes(
  endpoints: Endpoints,
  sender: Sender,
  clock: Pick<Clock, "now">,
): Routes {
  const secret = `ubwk_${randomText(32)}`;

  function toRow(record: DeliveryRecord, webhookUrl: string): MerchantWebhookLog {
    const { endpointId, status, response, body } = record;
    return blank<MerchantWebhookLog>("MerchantWebhookLog", {
      id: record.logId ?? 0,
      endpointId,
      webhookUrl,
      body,
      merchantId: MERCHANT_ID,
      webhookEvent: record.type,
      reconsumeCount: record.attempt - 1,
      createTime: seconds(record.at),
      // The wording for a failed status is inferred.
      response: status === undefined || status === 200 ? response : `HTTP ${status}: ${response}`,
    });
  }

  return {
    "GET webhook/event_list": () => ({ eventList: [...EVENT_MODELS.keys()] }),
    "GET webhook/get_webhook_secret": () => ({ secret }),
    "GET webhook/endpoint_list": () => ({
      endpointList: endpoints.all.size > 0 ? [...endpoints.all.values()] : null,
    }),
    "POST webhook/new_endpoint": ({ url, events }) => void endpoints.add(url, events),
    "POST webhook/update_endpoint": ({ endpointId, url, events }) =>
      endpoints.update(endpointId, url, events),
    "POST webhook/delete_endpoint": ({ endpointId }) =>
      void endpoints.all.delete(Number(endpointId)),

    "GET webhook/endpoint_log_list"(params) {
      const { id, webhookUrl } = found(endpoints.all, Number(params.endpointId), "endpoint");
      const keptFrom = clock.now() - LOG_KEPT_MS;
      const logged = sender.deliveries.filter(
        ({ logId, endpointId, at, bytes }) =>
          logId && endpointId === id && at >= keptFrom && bytes <= LOG_COLUMN_BYTES,
      );
      const rows = pageOf(logged, params)?.map((record) => toRow(record, webhookUrl));
      return { endpointLogList: rows ?? null, total: logged.length };
    },

    async "POST webhook/resend"({ logId }) {
      await sender.resend(logId);
      return { sendResult: true };
    },
  };
}
