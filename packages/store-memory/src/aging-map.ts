/** A Map that finds its oldest entry in constant time. Delete a key before you set it again. */
export class AgingMap<Value> extends Map<string, Value> {
  // Kept between calls: a new iterator would step over every entry deleted so far.
  #cursor: MapIterator<[string, Value]> | undefined;
  #oldest: [string, Value] | undefined;

  oldest(): [string, Value] | undefined {
    if (this.#oldest && this.get(this.#oldest[0]) === this.#oldest[1]) return this.#oldest;
    this.#cursor ??= this.entries();
    this.#oldest = this.#cursor.next().value;
    if (!this.#oldest) this.rewind();
    return this.#oldest;
  }

  /** Drops the iterator, which keeps the tables that the Map has outgrown alive. */
  rewind(): void {
    this.#cursor = undefined;
    this.#oldest = undefined;
  }
}
