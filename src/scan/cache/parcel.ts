// Plain data with large arrays in it, as bytes. `v8.deserialize` would copy each array, and call back for it.
//
//     the length of the JSON | the JSON | the arrays, each at a multiple of 4
//
// The cache is no other machine's, so integers keep this one's byte order.

export type ParcelArray = Int32Array | Uint8Array;

export interface Parcel<Data> {
  readonly data: Data;
  readonly arrays: readonly ParcelArray[];
}

type Label<Data> = [data: Data, lengths: [length: number, isBytes: boolean][]];

const WORD = Int32Array.BYTES_PER_ELEMENT;

function aligned(length: number): number {
  return Math.ceil(length / WORD) * WORD;
}

export function wrap<Data>({ data, arrays }: Parcel<Data>): Buffer {
  const label: Label<Data> = [data, arrays.map((array) => [array.length, array instanceof Uint8Array])];
  const json = Buffer.from(JSON.stringify(label));
  const parts = [Int32Array.of(json.length), json, ...arrays];
  const bytes = Buffer.alloc(parts.reduce((sum, part) => sum + aligned(part.byteLength), 0));
  let at = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += aligned(byteLength);
  }
  return bytes;
}

/** @param bytes at a multiple of 4. The arrays are views of them */
export function unwrap<Data>(bytes: Buffer): Parcel<Data> {
  const { buffer, byteOffset } = bytes;
  const [jsonLength] = new Int32Array(buffer, byteOffset, 1);
  const [data, lengths]: Label<Data> = JSON.parse(bytes.toString('utf8', WORD, WORD + jsonLength));
  let at = byteOffset + WORD + aligned(jsonLength);
  const arrays = lengths.map(([length, isBytes]) => {
    const array = isBytes ? new Uint8Array(buffer, at, length) : new Int32Array(buffer, at, length);
    at += aligned(array.byteLength);
    return array;
  });
  return { data, arrays };
}
