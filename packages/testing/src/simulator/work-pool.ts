type Task = () => Promise<unknown>;

export interface WorkPool {
  add(task: Task): void;
  /** Runs a task only once nothing else is running or waiting. */
  addLast(task: Task): void;
  idle(): Promise<void>;
}

export function createWorkPool(concurrency: number): WorkPool {
  const waiting: Task[] = [];
  const last: Task[] = [];
  const onIdle: (() => void)[] = [];
  let running = 0;

  function pump(): void {
    if (running === 0 && waiting.length === 0) waiting.push(...last.splice(-1));
    for (const task of waiting.splice(0, concurrency - running)) {
      running++;
      void task().finally(() => {
        running--;
        pump();
      });
    }
    if (running === 0) for (const resolve of onIdle.splice(0)) resolve();
  }

  // Deferred, so that all events of one step are in the pool before any is sent.
  function push<Item>(list: Item[], item: Item): void {
    list.push(item);
    queueMicrotask(pump);
  }

  return {
    add: (task) => push(waiting, task),
    addLast: (task) => push(last, task),
    idle: () => new Promise((resolve) => push(onIdle, resolve)),
  };
}
