// The formats for programs. Each command lays out its own text for people.

/** Prints one JSON array, or CSV with a header. `columns` picks and orders the CSV's. */
export function printRows<Row extends object>(
  rows: readonly Row[],
  format: 'json' | 'csv',
  columns: readonly (keyof Row & string)[],
): void {
  if (format === 'json') {
    process.stdout.write(
      rows.length === 0 ? '[]\n' : `[\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}\n]\n`,
    );
    return;
  }
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  process.stdout.write(lines.map((cells) => `${cells.map(csvCell).join(',')}\n`).join(''));
}

function csvCell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  // A spreadsheet would run these as formulas.
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
