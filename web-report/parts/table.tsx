// A sortable table that draws only the rows in sight.

import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { usePage } from '../state/page.js';
import { useSize } from './basics.js';

const ROW_HEIGHT = 30;
/** Rows drawn beyond each edge, so that Tab always has a next link to move to. */
const SPARE_ROWS = 10;

export interface Column<Row> {
  id: string;
  title: ComponentChildren;
  hint?: string;
  /** A CSS grid track. */
  width: string;
  /** Numbers stand right, and sort from the largest. */
  numeric?: boolean;
  /** Numbers come before texts, and null is always last. */
  sortKey: (row: Row) => string | number | null;
  cell: (row: Row) => ComponentChildren;
}

interface TableProps<Row> {
  label: string;
  /** Sorted again only when this is another array. */
  rows: readonly Row[];
  columns: Column<Row>[];
  firstSort: string;
}

function sorted<Row>(rows: readonly Row[], { sortKey }: Column<Row>, descending: boolean): Row[] {
  const sign = descending ? -1 : 1;
  return rows
    .map((row) => ({ row, key: sortKey(row) }))
    .sort(({ key: a }, { key: b }) => {
      if (a === b) return 0;
      if (a === null || b === null) return a === null ? 1 : -1;
      if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
      return a < b ? -sign : sign;
    })
    .map(({ row }) => row);
}

export function Table<Row>({ label, rows, columns, firstSort }: TableProps<Row>): JSX.Element {
  const { route } = usePage();
  const named = (id: string): Column<Row> | undefined => columns.find((column) => column.id === id);
  const sortBy = named(route.get('sort')) ?? named(firstSort) ?? columns[0];
  const reversed = route.get('reverse') !== '';
  const descending = Boolean(sortBy.numeric) !== reversed;
  const ordered = useMemo(() => sorted(rows, sortBy, descending), [rows, sortBy.id, descending]);

  const scroller = useRef<HTMLElement>(null);
  const { height } = useSize(scroller);
  const [topRow, setTopRow] = useState(0);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
    setTopRow(0);
  }, [ordered]);
  const first = Math.max(0, topRow - SPARE_ROWS);
  const shown = ordered.slice(first, topRow + Math.ceil(height / ROW_HEIGHT) + SPARE_ROWS);

  return (
    <section
      class="table"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
      ref={scroller}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_HEIGHT))}
    >
      <table
        aria-rowcount={rows.length + 1}
        style={{ '--columns': columns.map(({ width }) => width).join(' ') }}
      >
        <thead>
          <tr>
            {columns.map((column) => (
              <th
                key={column.id}
                class={column.numeric ? 'numeric' : ''}
                aria-sort={column !== sortBy ? undefined : descending ? 'descending' : 'ascending'}
              >
                <a
                  title={column.hint}
                  href={route.with({ sort: column.id, reverse: column === sortBy && !reversed ? 1 : null })}
                >
                  {column.title}
                </a>
              </th>
            ))}
          </tr>
        </thead>
        <tbody style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}>
          {shown.map((row, offset) => (
            <tr key={first + offset} aria-rowindex={first + offset + 2}>
              {columns.map((column) => (
                <td key={column.id} class={column.numeric ? 'numeric' : ''}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
