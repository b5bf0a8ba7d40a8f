// Which UniBee a saved record came from, so that a store which moves from the sandbox to live, or
// to another merchant, is not believed.
import { createHash } from "node:crypto";
import type { Settings } from "../webhooks/settings.ts";

/** Where a client keeps its server's address. It is registered for a second copy of the kit. */
export const ADDRESS: unique symbol = Symbol.for("unibee-kit.address");

/** Short hashes, which give nothing away. */
export interface Origin {
  key: string;
  address: string;
}

export interface Origins {
  own: Origin;
  /** Whether it was saved under another API key, which may be a rotation or another merchant. */
  isUnproven(origin: Origin | undefined): boolean;
}

const hashOf = (value: Buffer | string): string =>
  createHash("sha256").update(value).digest("base64url").slice(0, 8);

export function originsOf(client: object, { deriveKeys }: Settings): Origins {
  const keys = deriveKeys("unibee-kit origin").map(hashOf);
  const address = hashOf((client as { [ADDRESS]?: string })[ADDRESS] ?? "");
  return {
    own: { key: keys[0] as string, address },
    // Released versions saved none.
    isUnproven: (origin) => origin !== undefined && !keys.includes(origin.key),
  };
}
