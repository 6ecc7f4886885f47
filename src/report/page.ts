// The HTML around the data. No text from the project stands in it as such: all of that is in the
// chunks, as base64, and the page shows it through text nodes.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packageFile } from '../package-files.js';
import type { PackedChunk } from './chunks.js';

/** How every report begins. */
export const SIGNATURE =
  '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<meta name="generator" content="cppgraph">\n';

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'%3E%3Cpath d='M7.5 2 6 18M14 2l-1.5 16M2.5 7H18M2 13h15.5' stroke='%237563e0' stroke-width='2.5'/%3E%3C/svg%3E";

function allowed(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** In pieces, since the whole may be longer than a string can be. */
export function pagePieces(chunks: readonly PackedChunk[]): string[] {
  const script = readFileSync(packageFile('dist/report-page.js'), 'utf8');
  const styles = readFileSync(packageFile('dist/report-styles.css'), 'utf8');
  const policy = [
    "default-src 'none'",
    `script-src ${allowed(script)}`,
    `style-src ${allowed(styles)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return [
    `${SIGNATURE}<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>cppgraph</title>
<link rel="icon" href="${ICON}">
<style>${styles}</style>
</head>
<body>
<div id="app"><p class="empty loading" aria-busy="true">Opening the report. If this stays, JavaScript is off or the file is cut short.</p></div>
`,
    ...chunks.map(
      ({ name, base64 }) => `<script type="application/gzip" id="chunk-${name}">${base64}</script>\n`,
    ),
    `<script>${script}</script>\n</body>\n</html>\n`,
  ];
}
