/** Park and Miller's generator: numbers between 0 and 1 that a seed fixes. */
export function seeded(seed) {
  let state = (seed % 2_147_483_646) + 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function shuffled(items, random) {
  const drawn = items.map((item) => [random(), item]);
  return drawn.sort(([a], [b]) => a - b).map(([, item]) => item);
}
