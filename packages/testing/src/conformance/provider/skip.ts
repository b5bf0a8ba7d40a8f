/** Ends a rule that cannot be judged with what the provider under test offers. */
export class Skipped extends Error {}

export function skip(reason: string): never {
  throw new Skipped(reason);
}

/** Gives an optional handler or control, and skips the rule if it is absent. */
export function need<Owner, Name extends keyof Owner & string>(
  owner: Owner,
  name: Name,
): NonNullable<Owner[Name]> {
  const member = owner[name];
  if (typeof member !== "function") skip(`it needs ${name}`);
  return member.bind(owner);
}
