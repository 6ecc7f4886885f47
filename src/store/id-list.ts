// Lists of ids as runs of consecutive ones; schema.sql gives the format. Ids are handed out in the
// order of first reading, and later units read in much the same order, so the runs are long.

import { ByteList } from '../base/byte-list.js';
import { IntList } from '../base/int-list.js';

const output = new ByteList();

export function encodeIds(ids: Int32Array, start = 0, end = ids.length): Buffer {
  output.clear();
  let expected = 0;
  for (let first = start; first < end; ) {
    let last = first;
    while (last + 1 < end && ids[last + 1] === ids[last] + 1) last++;
    const jump = ids[first] - expected;
    pushNumber((jump << 1) ^ (jump >> 31));
    pushNumber(last - first + 1);
    expected = ids[last] + 1;
    first = last + 1;
  }
  return Buffer.from(output.view());
}

function pushNumber(value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) output.push((rest & 0x7f) | 0x80);
  output.push(rest);
}

/** Clears `ids` and fills it, so that one list can serve many units. */
export function decodeIds(bytes: Uint8Array, ids = new IntList()): IntList {
  ids.clear();
  let at = 0;
  const readNumber = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[at++];
      value |= (byte & 0x7f) << shift;
      if (!(byte >= 0x80)) return value;
    }
  };
  for (let id = 0; at < bytes.length; ) {
    const jump = readNumber();
    id += (jump >>> 1) ^ -(jump & 1);
    for (let length = readNumber(); length > 0; length--) ids.push(id++);
  }
  return ids;
}
