/** An `intmax_t` or `uintmax_t`. `number` is always within the range of its type. */
export interface Value {
  readonly number: bigint;
  readonly unsigned: boolean;
}

export function wrap(number: bigint, unsigned: boolean): Value {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

export const FALSE = wrap(0n, false);
export const TRUE = wrap(1n, false);

export function truth(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}
