import { IntList } from '../../base/int-list.js';
import type { Facts } from './facts.js';
import {
  type FieldType,
  LAYOUTS,
  TEXT_TABLES,
  type TextTable,
  TUPLE_TABLES,
  type TupleName,
} from './layouts.js';

const UP_TO_SEGMENTS = TUPLE_TABLES.slice(0, TUPLE_TABLES.indexOf('segment') + 1);

/** In place of a table's halves, for a field that is a plain number. */
const PLAIN = new Int32Array(0);

/**
 * A hash of what each fact says, as opposed to the ids that it says it with. A rescan finds by it the
 * segments that the database already has, and need look no further into those.
 */
export class ContentHashes {
  /** By id, two halves of 32 bits. */
  private readonly halves = new Map<FieldType, IntList>(
    [...TEXT_TABLES, ...TUPLE_TABLES].map((name) => [name, new IntList()]),
  );

  constructor(private readonly facts: Facts) {}

  /** 53 bits, the most that a number holds. */
  ofSegment(id: number): number {
    const halves = this.halvesOf('segment');
    if (id * 2 >= halves.length) this.catchUp();
    return (halves.items[id * 2] >>> 11) * 2 ** 32 + (halves.items[id * 2 + 1] >>> 0);
  }

  private halvesOf(table: FieldType): IntList {
    return this.halves.get(table) as IntList;
  }

  private catchUp(): void {
    for (const name of TEXT_TABLES) this.hashTexts(name);
    for (const name of UP_TO_SEGMENTS) this.hashTuples(name);
  }

  private hashTexts(name: TextTable): void {
    const { pool, starts, count } = this.facts.texts[name];
    const halves = this.halvesOf(name);
    const bytes = new DataView(pool.bytes.buffer, pool.bytes.byteOffset, pool.length);
    for (let id = halves.length / 2; id < count; id++)
      hashText(bytes, starts.items[id], starts.items[id + 1], halves);
  }

  private hashTuples(name: TupleName): void {
    const { pool, starts, count } = this.facts.tuples[name];
    const halves = this.halvesOf(name);
    const { fixed, repeated } = LAYOUTS[name];
    const sources: Int32Array[] = [];
    for (const { type } of [...fixed, ...repeated])
      sources.push(type === 'int' ? PLAIN : this.halvesOf(type).items);
    for (let id = halves.length / 2; id < count; id++)
      hashTuple(pool.items, starts.items[id], starts.items[id + 1], sources, fixed.length, halves);
  }
}

function hashText(bytes: DataView, start: number, end: number, halves: IntList): void {
  let high = end - start;
  let low = high;
  for (let at = start; at < end; ) {
    const isWord = at + 4 <= end;
    const value = isWord ? bytes.getInt32(at, true) : bytes.getUint8(at);
    high = stepHigh(high, value);
    low = stepLow(low, value);
    at += isWord ? 4 : 1;
  }
  halves.push(high);
  halves.push(low);
}

/** @param sources by field, the halves of the table that it refers to. Those from `firstRepeated` on come again and again */
function hashTuple(
  items: Int32Array,
  start: number,
  end: number,
  sources: readonly Int32Array[],
  firstRepeated: number,
  halves: IntList,
): void {
  let high = 1;
  let low = 1;
  for (let at = start, field = 0; at < end; at++) {
    const source = sources[field];
    const value = items[at];
    high = stepHigh(high, source === PLAIN ? value : source[value * 2]);
    low = stepLow(low, source === PLAIN ? value : source[value * 2 + 1]);
    if (++field === sources.length) field = firstRepeated;
  }
  halves.push(high);
  halves.push(low);
}

function stepHigh(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return ((mixed ^ (mixed >>> 15)) + 0x7f4a7c15) | 0;
}

function stepLow(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x85ebca6b);
  return ((mixed ^ (mixed >>> 13)) + 0x165667b1) | 0;
}
