/** One delivery attempt. */
export interface MerchantWebhookLog {
  id: number;
  endpointId: number;
  webhookEvent: string;
  body: string;
  /** The receiver's answer: `success` when it acknowledged. */
  response: string;
  /** Epoch seconds. */
  createTime: number;
  mamo?: string;
  merchantId?: number;
  reconsumeCount?: number;
  requestId?: string;
  webhookUrl?: string;
}

export interface MerchantWebhookEndpoint {
  id: number;
  webhookUrl: string;
  createTime?: number;
  gmtModify?: number;
  merchantId?: number;
  type?: number;
  webhookEvents?: string[] | null;
}
