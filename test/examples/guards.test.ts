import "reflect-metadata";
import { Controller, Get, Module, UseGuards } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import Fastify from "fastify";
import { expect, onTestFinished, test, vi } from "vitest";
import { accessHook } from "../../examples/recipes/fastify-guard.ts";
import { AccessGuard, SUBSCRIPTIONS } from "../../examples/recipes/nest-guard.ts";
import { saas } from "../support/saas.ts";

/** Stands for the app's own sign-in. */
function signIn(request) {
  const id = request.headers["x-user"];
  if (id) request.user = { id };
  return true;
}

const RECIPES = {
  async Fastify(subscriptions, showReports) {
    const app = Fastify();
    const preHandler = [
      async (request) => void signIn(request),
      accessHook(subscriptions, (request) => request.user?.id),
    ];
    app.get("/reports", { preHandler }, async () => showReports());
    onTestFinished(() => app.close());
    return app.listen({ host: "127.0.0.1", port: 0 });
  },

  async NestJS(subscriptions, showReports) {
    class Reports {
      show() {
        return showReports();
      }
    }
    const authGuard = { canActivate: (context) => signIn(context.switchToHttp().getRequest()) };
    Get()(Reports.prototype, "show", Object.getOwnPropertyDescriptor(Reports.prototype, "show"));
    UseGuards(authGuard, AccessGuard)(Reports);
    Controller("reports")(Reports);

    class AppModule {}
    Module({
      controllers: [Reports],
      providers: [{ provide: SUBSCRIPTIONS, useValue: subscriptions }],
    })(AppModule);
    const app = await NestFactory.create(AppModule, { logger: false });
    onTestFinished(() => app.close());
    await app.listen(0, "127.0.0.1");
    return app.getUrl();
  },
};

test.each(Object.entries(RECIPES))("the %s guard lets only a payer in", async (_, start) => {
  const { unibee, subscriptions, subscriber } = await saas();
  await subscriber("payer");
  const showReports = vi.fn(() => "Reports");
  const origin = await start(subscriptions, showReports);
  const get = (user) => fetch(`${origin}/reports`, { headers: user ? { "x-user": user } : {} });

  expect((await get()).status).toBe(401);
  expect((await get("visitor")).status).toBe(402);
  await unibee.close();
  expect((await get("never-seen")).status).toBe(503);
  expect(showReports).not.toHaveBeenCalled();

  const allowed = await get("payer");
  expect(await allowed.text()).toBe("Reports");
  expect(allowed.headers.get("cache-control")).toBe("private");
});
