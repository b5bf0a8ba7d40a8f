import "reflect-metadata";
import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import Fastify from "fastify";
import { expect, onTestFinished, test, vi } from "vitest";
import { unibeeRoute } from "../../examples/recipes/fastify.ts";
import { createApp } from "../../examples/recipes/fetch.ts";
import { UniBeeController, WEBHOOKS } from "../../examples/recipes/nest.ts";
import { delivery, receiver } from "../support/basics.ts";

const over = (origin) => (path, init) => fetch(origin + path, init);

const RECIPES = {
  async Fastify(webhooks) {
    const app = Fastify().register(unibeeRoute(webhooks));
    onTestFinished(() => app.close());
    return over(await app.listen({ host: "127.0.0.1", port: 0 }));
  },
  async NestJS(webhooks) {
    class AppModule {}
    Module({
      controllers: [UniBeeController],
      providers: [{ provide: WEBHOOKS, useValue: webhooks }],
    })(AppModule);
    const app = await NestFactory.create(AppModule, { rawBody: true, logger: false });
    onTestFinished(() => app.close());
    await app.listen(0, "127.0.0.1");
    return over(await app.getUrl());
  },
  Hono: (webhooks) => createApp(webhooks).request,
};

test.each(Object.entries(RECIPES))(
  "the %s recipe handles an event once and refuses a forgery",
  async (_, start) => {
    const { webhooks } = receiver({ allowUnsigned: true });
    const listener = vi.fn();
    webhooks.on("invoice.paid", listener);
    const send = await start(webhooks);
    async function post({ headers, body }) {
      const response = await send("/webhooks/unibee", {
        method: "POST",
        headers,
        body: Buffer.from(body),
      });
      return `${response.status} ${await response.text()}`;
    }

    const request = delivery();
    expect(await post({ ...request, body: request.body.replace("4900", "4901") })).toBe(
      "401 unauthorized",
    );
    for (const genuine of [request, request, delivery("invoice.paid", {}, { dialect: "1.8" })]) {
      expect(await post(genuine)).toBe("200 success");
    }
    expect(listener).toHaveBeenCalledTimes(2);
  },
);
