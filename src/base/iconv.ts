import { createRequire } from 'node:module';

/** iconv-lite takes long to load, and few inputs need it. */
export function iconv(): typeof import('iconv-lite') {
  return createRequire(import.meta.url)('iconv-lite');
}
