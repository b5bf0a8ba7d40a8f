import { createHash, timingSafeEqual } from "node:crypto";
import type { Reconciler } from "unibee-kit";

const digest = (text: string) => createHash("sha256").update(text).digest();

/** A route for your scheduler to call every minute, with `Authorization: Bearer <secret>`. */
export function cronRoute(reconciler: Reconciler, secret: string | undefined) {
  return async (request: Request): Promise<Response> => {
    const given = request.headers.get("authorization") ?? "";
    if (!secret || !timingSafeEqual(digest(given), digest(`Bearer ${secret}`)))
      return new Response("Forbidden", { status: 403 });
    const report = await reconciler.run();
    return Response.json(report, { status: report.errors.length > 0 ? 500 : 200 });
  };
}
