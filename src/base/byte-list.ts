const SHORT_TEXT = 32;

/** A growing run of bytes. Source text stays in bytes, since it need not be valid UTF-8. */
export class ByteList {
  bytes: Buffer;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
  }

  push(byte: number): void {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** A plain loop, which beats `Buffer.copy` on the few bytes of a token. */
  pushRange(source: Uint8Array, start: number, end: number): void {
    if (this.length + end - start > this.bytes.length) this.reserve(end - start);
    const bytes = this.bytes;
    let length = this.length;
    for (let i = start; i < end; i++) bytes[length++] = source[i];
    this.length = length;
  }

  append(source: Uint8Array): void {
    this.reserve(source.length);
    this.bytes.set(source, this.length);
    this.length += source.length;
  }

  pushText(text: string): void {
    this.reserve(text.length * 3);
    const { bytes, length } = this;
    // For a name or a number, a loop is quicker than a call into Node.
    let ascii = 0;
    if (text.length <= SHORT_TEXT)
      for (; ascii < text.length && text.charCodeAt(ascii) < 0x80; ascii++)
        bytes[length + ascii] = text.charCodeAt(ascii);
    this.length += ascii === text.length ? ascii : bytes.write(text, length);
  }

  clear(): void {
    this.length = 0;
  }

  /** Valid until the list next changes. */
  view(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }

  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(this.length + more, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
