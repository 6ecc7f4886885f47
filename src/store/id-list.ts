// Lists of ids as runs of consecutive ones; schema.sql gives the format. Ids are handed out in the
// order of first reading, and later units read in much the same order, so the runs are long.

import { ByteList } from '../base/byte-list.js';
import { IntList } from '../base/int-list.js';

const scratch = new ByteList();

export function encodeIds(ids: Int32Array, start = 0, end = ids.length): Buffer {
  scratch.clear();
  appendIds(scratch, ids, start, end);
  return Buffer.from(scratch.view());
}

export function appendIds(output: ByteList, ids: Int32Array, start: number, end: number): void {
  let expected = 0;
  for (let first = start; first < end; ) {
    let last = first;
    while (last + 1 < end && ids[last + 1] === ids[last] + 1) last++;
    const jump = ids[first] - expected;
    appendNumber(output, (jump << 1) ^ (jump >> 31));
    appendNumber(output, last - first + 1);
    expected = ids[last] + 1;
    first = last + 1;
  }
}

function appendNumber(output: ByteList, value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) output.push((rest & 0x7f) | 0x80);
  output.push(rest);
}

/** Clears `ids` and fills it, so that one list can serve many units. */
export function decodeIds(bytes: Uint8Array, ids = new IntList()): IntList {
  return decodeIdsBetween(bytes, 0, 2 ** 31 - 1, ids);
}

/** The same for just the ids from `least` to `most`, which is much quicker where those are few. */
export function decodeIdsBetween(bytes: Uint8Array, least: number, most: number, ids: IntList): IntList {
  ids.clear();
  let id = 0;
  let isJump = true;
  let value = 0;
  let shift = 0;
  for (let at = 0; at < bytes.length; at++) {
    value |= (bytes[at] & 0x7f) << shift;
    shift += 7;
    if (bytes[at] >= 0x80) continue;
    if (isJump) id += (value >>> 1) ^ -(value & 1);
    else {
      const first = Math.max(id, least);
      id += value;
      if (first < id && first <= most) ids.pushRun(first, Math.min(id - 1, most) - first + 1);
    }
    isJump = !isJump;
    value = 0;
    shift = 0;
  }
  return ids;
}
