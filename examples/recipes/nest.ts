import type { IncomingMessage, ServerResponse } from "node:http";
import { Controller, Inject, Next, Post, Req, Res } from "@nestjs/common";
import type { Webhooks } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";

/** Provide `billing.webhooks` under this token. */
export const WEBHOOKS = Symbol("webhooks");

/** Needs `NestFactory.create(AppModule, { rawBody: true })`. */
@Controller("webhooks")
export class UniBeeController {
  private readonly handle;

  constructor(@Inject(WEBHOOKS) webhooks: Webhooks) {
    this.handle = webhookMiddleware(webhooks);
  }

  @Post("unibee")
  receive(
    @Req() request: IncomingMessage,
    @Res() response: ServerResponse,
    @Next() next: () => void,
  ) {
    this.handle(request, response, next);
  }
}
