import { ByteList } from './byte-list.js';
import { InternTable } from './intern-table.js';

const scratch = new ByteList();

export function hashStep(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/** Interns runs of bytes to dense ids, without making a string of any. */
export class ByteTable extends InternTable<Uint8Array> {
  readonly pool = new ByteList(1 << 16);

  constructor() {
    super(1 << 12, 1 << 14);
  }

  intern(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0;
    for (let i = start; i < end; i++) hash = hashStep(hash, bytes[i]);
    return this.internHashed(bytes, start, end, hash);
  }

  /** For a caller that has run `hashStep` from 0 over the bytes while it scanned them. */
  internHashed(bytes: Uint8Array, start: number, end: number, stepped: number): number {
    const hash = spread(stepped);
    const buckets = this.buckets;
    const mask = buckets.length - 2;
    let bucket = hash & mask;
    for (; buckets[bucket + 1] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket] === hash && this.holds(buckets[bucket + 1] - 1, bytes, start, end)) {
        return buckets[bucket + 1] - 1;
      }
    }
    this.pool.pushRange(bytes, start, end);
    this.starts.push(this.pool.length);
    buckets[bucket] = hash;
    buckets[bucket + 1] = ++this.count;
    if (this.count * 4 > buckets.length) this.grow();
    return this.count - 1;
  }

  internText(text: string): number {
    scratch.clear();
    scratch.pushText(text);
    return this.intern(scratch.bytes, 0, scratch.length);
  }

  text(id: number): string {
    return this.pool.bytes.toString('utf8', this.starts.items[id], this.starts.items[id + 1]);
  }

  /** Valid until the next run is interned. */
  bytes(id: number): Buffer {
    return this.pool.bytes.subarray(this.starts.items[id], this.starts.items[id + 1]);
  }

  appendTo(output: ByteList, id: number): void {
    output.pushRange(this.pool.bytes, this.starts.items[id], this.starts.items[id + 1]);
  }

  /** No id reaches this before `grow` is next called. */
  get capacity(): number {
    return this.buckets.length / 4 + 1;
  }

  private holds(id: number, bytes: Uint8Array, start: number, end: number): boolean {
    const pool = this.pool.bytes;
    let at = this.starts.items[id];
    if (this.starts.items[id + 1] - at !== end - start) return false;
    for (let i = start; i < end; i++) if (pool[at++] !== bytes[i]) return false;
    return true;
  }
}

/** The low bits of the hash depend only on the low bits of the bytes; this folds in the rest. */
export function spread(hash: number): number {
  return hash ^ (hash >>> 15);
}
