import type { Gateway } from "../../events/models/index.ts";
import type { CallOptions, Send } from "../types.ts";

export interface Gateways {
  list(options?: CallOptions): Promise<{ gateways: Gateway[] }>;
}

export function createGateways(send: Send): Gateways {
  return {
    async list(options) {
      const call = { method: "GET", path: "gateway/list" } as const;
      const { gateways } = await send<{ gateways?: Gateway[] | null }>(call, options);
      return { gateways: gateways ?? [] };
    },
  };
}
