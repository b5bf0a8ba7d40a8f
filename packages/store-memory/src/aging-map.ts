/** A Map that gives up its oldest entry in constant time. */
export class AgingMap<Value> extends Map<string, Value> {
  // Kept between calls: a new iterator would step over every entry deleted so far.
  #cursor: MapIterator<[string, Value]> | undefined;

  /** Removes and returns the oldest value. */
  shift(): Value | undefined {
    this.#cursor ??= this.entries();
    const { done, value: entry } = this.#cursor.next();
    if (done) {
      this.#cursor = undefined;
      return undefined;
    }
    this.delete(entry[0]);
    return entry[1];
  }

  /** Removes entries from the old end for as long as they pass `test`. */
  shiftWhile(test: (value: Value) => boolean): void {
    // An idle iterator keeps the tables that the Map has outgrown alive.
    this.#cursor = undefined;
    for (const [key, value] of this) {
      if (!test(value)) return;
      this.delete(key);
    }
  }
}
