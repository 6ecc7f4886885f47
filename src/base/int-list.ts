/** A copy of `array` with room for at least `size` elements, growing by doubling. */
export function grown(array: Int32Array, size: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(size, array.length * 2));
  larger.set(array);
  return larger;
}

/** A growing list of 32-bit integers that the garbage collector never has to walk. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  pushRange(source: Int32Array, start: number, end: number): void {
    if (this.length + end - start > this.items.length)
      this.items = grown(this.items, this.length + end - start);
    const items = this.items;
    let length = this.length;
    for (let i = start; i < end; i++) items[length++] = source[i];
    this.length = length;
  }

  /** Pushes `first`, `first + 1` and so on. */
  pushRun(first: number, count: number): void {
    if (this.length + count > this.items.length) this.items = grown(this.items, this.length + count);
    const { items, length } = this;
    for (let i = 0; i < count; i++) items[length + i] = first + i;
    this.length += count;
  }

  append(source: Int32Array): void {
    if (this.length + source.length > this.items.length)
      this.items = grown(this.items, this.length + source.length);
    this.items.set(source, this.length);
    this.length += source.length;
  }

  /** Sets any index; the gap before it reads as 0 unless the list has been longer. */
  set(index: number, value: number): void {
    if (index >= this.items.length) this.items = grown(this.items, index + 1);
    if (index >= this.length) this.length = index + 1;
    this.items[index] = value;
  }

  /** 0 past the end. */
  get(index: number): number {
    return index < this.length ? this.items[index] : 0;
  }

  includes(value: number, from: number): boolean {
    for (let i = from; i < this.length; i++) if (this.items[i] === value) return true;
    return false;
  }

  clear(): void {
    this.length = 0;
  }

  /** Valid until the list next changes. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  copy(): Int32Array<ArrayBuffer> {
    return this.items.slice(0, this.length);
  }
}

/** The last index in a sorted array whose value is at most `value`, or -1. */
export function lastAtMost(sorted: ArrayLike<number>, length: number, value: number): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
