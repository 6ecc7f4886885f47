import { createRequire } from 'node:module';

let crypto: typeof import('node:crypto') | undefined;

/** In hex. Node's module is loaded on first use, since most questions need none and it takes a tenth of their time. */
export function hashWith(algorithm: 'sha1' | 'sha256', data: string | Uint8Array): string {
  crypto ??= createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto');
  return crypto.hash(algorithm, data);
}

/** What `file.hash` holds for a file with these bytes. */
export function hashBytes(bytes: Uint8Array): string {
  return hashWith('sha1', bytes);
}
