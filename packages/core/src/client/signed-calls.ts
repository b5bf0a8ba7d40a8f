import type { ZodType } from "zod";
import { UniBeeKitError } from "../errors.ts";
import { configError, parseInput } from "../input/validation.ts";
import { signGatewayCall } from "../signing/gateway-signature.ts";
import { checkKey } from "../signing/keys.ts";
import type { Method } from "./methods.ts";
import type { ClientOptions, Send } from "./types.ts";

export interface SignedInput {
  /** Needed only when the client has several gateway keys. */
  gatewayId?: number | undefined;
}

interface SignedCall<Input> {
  /** The method's name, for errors. */
  name: string;
  path: string;
  schema: ZodType<Input>;
  /** The two fields under the signature: UniBee's id, then the provider's. */
  signs: [keyof Input, keyof Input];
}

/** Builds a method for one External Gateway call. */
export type Signed = <Input extends SignedInput, Data>(
  call: SignedCall<Input>,
) => Method<Input, Data>;

export function readGatewayKeys(keys: ClientOptions["gatewayKeys"] = {}): Map<number, string> {
  const entries = Object.entries(keys ?? {});
  // The message leaves the id out, since a swapped pair would put the key there.
  if (typeof keys !== "object" || entries.some(([id]) => !/^[1-9]\d*$/.test(id))) {
    throw configError("gatewayKeys must map each gateway's id to its key, as in { 71: key }.");
  }
  return new Map(entries.map(([id, key]) => [Number(id), checkKey(`gatewayKeys[${id}]`, key)]));
}

export function createSigned(send: Send, keys: Map<number, string>): Signed {
  function pickGateway(name: string, wanted: number | undefined): [number, string] {
    const matches = [...keys].filter(([id]) => wanted === undefined || id === wanted);
    if (matches.length === 1 && matches[0]) return matches[0];
    const problem =
      matches.length > 1
        ? `the client has keys for gateways ${[...keys.keys()].join(", ")}. Pass gatewayId`
        : `the client has no key for ${wanted ? `gateway ${wanted}` : "any gateway"}. Add it to gatewayKeys`;
    throw new UniBeeKitError("invalid_input", `${name}: ${problem}.`);
  }

  return ({ name, path, schema, signs }) =>
    async (input, options) => {
      const fields = parseInput(name, schema, input);
      const [gatewayId, gatewayKey] = pickGateway(name, fields.gatewayId);
      const ids = { id: String(fields[signs[0]]), externalId: String(fields[signs[1]]) };

      function body(): object {
        const timestamp = Math.floor(Date.now() / 1000);
        const signature = signGatewayCall({ gatewayKey, ...ids, timestamp });
        return { ...fields, gatewayId, timestamp, signature };
      }
      // Money has moved by the time it is reported, so reports go ahead of reads.
      return send({ method: "POST", path, body, urgent: true }, options);
    };
}
