/** Lets only so many callers work at once, in the order of their arrival. */
export interface Slots {
  /** Gives a function that frees the slot. After `skip` has resolved, it goes on without one. */
  take(skip?: Promise<unknown>): Promise<() => void>;
}

export function createSlots(count: number): Slots {
  const waiting = new Set<(free: () => void) => void>();
  let left = count;

  function free(): void {
    const [next] = waiting;
    if (!next) return void left++;
    waiting.delete(next);
    next(free);
  }

  return {
    take: (skip) =>
      new Promise((resolve) => {
        if (left === 0) {
          waiting.add(resolve);
          void skip?.then(() => waiting.delete(resolve) && resolve(() => {}));
          return;
        }
        left--;
        resolve(free);
      }),
  };
}
