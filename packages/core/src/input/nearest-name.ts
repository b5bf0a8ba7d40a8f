/** The known name that shares most letter pairs with `name`, if any shares more than `least`. */
export function nearestName(
  name: string,
  known: readonly string[],
  least = 0.6,
): string | undefined {
  const wanted = letterPairs(name);
  let best = { name: undefined as string | undefined, score: least };
  for (const candidate of known) {
    const pairs = letterPairs(candidate);
    const shared = [...pairs].filter((pair) => wanted.has(pair)).length;
    const score = (2 * shared) / (pairs.size + wanted.size);
    if (score > best.score) best = { name: candidate, score };
  }
  return best.name;
}

function letterPairs(name: string): Set<string> {
  const text = name.toLowerCase();
  return new Set(Array.from(text.slice(1), (_, index) => text.slice(index, index + 2)));
}
