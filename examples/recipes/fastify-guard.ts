import type { FastifyReply, FastifyRequest } from "fastify";
import type { Subscriptions } from "unibee-kit";

/** A `preHandler`. List it after the hook that signs the user in. */
export function accessHook(
  subscriptions: Subscriptions,
  userOf: (request: FastifyRequest) => string | undefined,
) {
  return async (request: FastifyRequest, reply: FastifyReply) => {
    reply.header("cache-control", "private");
    const user = userOf(request);
    if (!user) return reply.code(401).send("Sign in first.");

    try {
      const { active } = await subscriptions.access(user);
      if (!active) return reply.code(402).send("This needs a subscription.");
    } catch (error) {
      // The user may well have paid, so they are not sent to the pricing page.
      request.log.error(error);
      return reply.code(503).send("Try again shortly.");
    }
  };
}
