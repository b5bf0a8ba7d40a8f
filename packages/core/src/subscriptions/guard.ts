// What `requireAccess` decides, for any framework.
import { hasCode } from "../errors.ts";
import { configError } from "../input/validation.ts";
import { createLog, type Log } from "../logging/log.ts";
import { waitAtMost } from "../runtime/timing.ts";
import type { Access, ActiveSubscription, Subscriptions, UserRef } from "./types.ts";

/** Where the guard finds the log. It is registered so that a second copy of the kit finds it too. */
export const LOG: unique symbol = Symbol.for("unibee-kit.log");
export type WithLog = { [LOG]?: Log };

/** Where the guard finds the features that any plan has. */
export const KNOWN_FEATURES: unique symbol = Symbol.for("unibee-kit.features");
export type WithFeatures = { [KNOWN_FEATURES]?(): Promise<string[]> };

/** How long a denial waits for the plans, if this process has not read them yet. */
const PLANS_WAIT_MS = 2000;

type MaybeUser = UserRef | null | undefined;

export interface GuardOptions<Request> {
  /** Gives the signed-in user's id, or nothing if nobody is signed in. */
  user(request: Request): MaybeUser | Promise<MaybeUser>;
  /** One of these plans: a number is a `planId`, a string an `externalPlanId`. */
  plan?: number | string | readonly (number | string)[];
  productId?: number;
  /** A name from `features` in the metadata of a plan or an add-on. */
  feature?: string;
  /** A further test, of the subscriptions that pass the three above. Only `true` lets the user in. */
  when?(access: Access, request: Request): boolean | Promise<boolean>;
}

export type Denial =
  | { status: 401; reason: "no_user" }
  | { status: 402; reason: "no_access"; access: Access }
  | { status: 503; reason: "unavailable"; error: unknown };

export type Decision = { access: Access; denial?: undefined } | { denial: Denial };

const OPTIONS = {
  user: true,
  plan: true,
  productId: true,
  feature: true,
  when: true,
  onDenied: true,
} as const;

export function createGuard<Request>(
  subscriptions: Pick<Subscriptions, "access"> & WithLog & WithFeatures,
  options: GuardOptions<Request> & { onDenied?: unknown },
): (request: Request) => Promise<Decision> {
  const plans = checkOptions(subscriptions, options);
  const { user: userOf, productId, feature, when } = options;
  const log = subscriptions[LOG] ?? createLog();
  const counts = (one: ActiveSubscription): boolean =>
    (productId ?? one.productId) === one.productId &&
    (feature === undefined || one.features.includes(feature)) &&
    (!plans || plans.includes(one.planId) || plans.includes(one.externalPlanId));

  let isFeatureKnown = false;

  /**
   * With a misspelt feature, every customer would be asked to pay for what no plan gives. If the
   * plans cannot be read, the feature gets the benefit of the doubt until the next denial.
   */
  async function checkFeatureExists(name: string): Promise<void> {
    const reading = Promise.resolve(subscriptions[KNOWN_FEATURES]?.()).catch(() => undefined);
    const known = await waitAtMost(PLANS_WAIT_MS, reading, () => undefined);
    if (!known) return;
    isFeatureKnown = known.includes(name);
    if (isFeatureKnown) return;
    const others = known.length > 0 ? `The plans have ${known.join(", ")}.` : "No plan has any.";
    const message = `requireAccess asks for the feature "${name}", which no plan has. ${others} Check \`features\` in the plans' metadata.`;
    log.throttled("error", `feature ${name}`, message, {});
    throw configError(message);
  }

  return async (request) => {
    const user = await userOf(request);
    if (user === undefined || user === null || user === "")
      return { denial: { status: 401, reason: "no_user" } };

    let access: Access;
    try {
      access = await subscriptions.access(user);
    } catch (error) {
      // An id of the wrong kind is a fault in the app, and no outage.
      if (hasCode(error, "invalid_input")) throw error;
      log.throttled("error", "guard", "Requests get 503, because a user's access cannot be read.", {
        err: error,
      });
      return { denial: { status: 503, reason: "unavailable", error } };
    }

    const passing = access.subscriptions.filter(counts);
    const isLetIn =
      passing.length > 0 &&
      (!when || (await when({ ...access, subscriptions: passing }, request)) === true);
    if (isLetIn) return { access };
    if (feature && !isFeatureKnown && !access.features.includes(feature))
      await checkFeatureExists(feature);
    return { denial: { status: 402, reason: "no_access", access } };
  };
}

function checkOptions<Request>(
  subscriptions: Pick<Subscriptions, "access">,
  options: GuardOptions<Request> & { onDenied?: unknown },
) {
  if (typeof subscriptions?.access !== "function")
    throw configError(
      "Call requireAccess(subscriptions, { user }) with what createSubscriptions() returned.",
    );
  if (typeof options?.user !== "function")
    throw configError("requireAccess needs user, a function that gives the signed-in user's id.");
  for (const name of ["when", "onDenied"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "function")
      throw configError(`${name} must be a function.`);
  }
  // A misspelt or unset condition would let every subscriber in.
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(OPTIONS, name));
  if (unknown)
    throw configError(
      `requireAccess has no option ${unknown}. It takes ${Object.keys(OPTIONS).join(", ")}.`,
    );
  if ("productId" in options && !Number.isSafeInteger(options.productId))
    throw configError("productId must be a whole number. Leave it out to accept any product.");
  if ("feature" in options && !(typeof options.feature === "string" && /\S/.test(options.feature)))
    throw configError("feature must be a feature's name. Leave it out to ask for none.");
  if (!("plan" in options)) return undefined;

  const plans: unknown[] = [options.plan].flat();
  const isPlan = (plan: unknown): boolean =>
    Number.isSafeInteger(plan) || (typeof plan === "string" && plan !== "");
  if (plans.length > 0 && plans.every(isPlan)) return plans;
  throw configError(
    "plan must be a planId, an externalPlanId or a list of them. Leave it out to accept any plan.",
  );
}
