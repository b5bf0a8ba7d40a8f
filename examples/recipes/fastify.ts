import type { FastifyPluginAsync } from "fastify";
import type { Webhooks } from "unibee-kit";

/** Use it as `app.register(unibeeRoute(webhooks))`. Other routes keep their parsers. */
export function unibeeRoute(webhooks: Webhooks): FastifyPluginAsync {
  return async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", { parseAs: "buffer" }, (_request, bytes, done) =>
      done(null, bytes),
    );

    scope.post<{ Body: Buffer }>(
      "/webhooks/unibee",
      { bodyLimit: 5 * 2 ** 20 },
      async (request, reply) => {
        const answer = await webhooks.receive({
          headers: request.headers,
          body: request.body ?? "",
        });
        return reply.code(answer.status).type("text/plain").send(answer.body);
      },
    );
  };
}
