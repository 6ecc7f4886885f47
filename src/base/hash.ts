import { hash } from 'node:crypto';

/** What `file.hash` holds for a file with these bytes. */
export function hashBytes(bytes: Uint8Array): string {
  return hash('sha1', bytes);
}
