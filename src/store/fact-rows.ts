// Turns `Facts` into the rows of schema.sql.

import { IntList } from '../base/int-list.js';
import type { TupleTable } from '../base/tuple-table.js';
import { type Facts, LAYOUTS, SegmentField, type TupleName } from './facts.js';
import { encodeIds } from './id-list.js';
import { Inserter, type SqlValue } from './inserter.js';
import { isInRoot } from './paths.js';
import type { Sqlite } from './sqlite.js';

export class FactRows {
  /** For each table, the first id that is not written yet. */
  private readonly next = new Map<string, number>();
  private readonly inserters = new Map<string, Inserter>();

  constructor(
    private readonly sql: Sqlite,
    private readonly facts: Facts,
  ) {}

  /** Writes the rows whose key is their id. They come in key order, so this can go on during a scan. */
  writeNew(): void {
    const { texts, tuples } = this.facts;
    const text = (id: number): string => texts.text.text(id);
    this.each('name', 2, texts.name.count, (rows, id) => rows.add(texts.name.text(id)));
    this.eachTuple('definition', 10, (rows, f, at, end) => {
      rows.row(f[at], f[at + 1], f[at + 2] || null, f[at + 3] || null, f[at + 4] || null);
      rows.row(f[at + 5] === 0 ? null : text(f[at + 5]), text(f[at + 6]), f[at + 7]);
      rows.add(end > at + 8 ? `[${f.subarray(at + 8, end).join()}]` : null);
    });
    this.eachTuple('reference', 5, (rows, f, at) =>
      rows.row(f[at], f[at + 1], f[at + 2] || null, f[at + 3] || null),
    );
    this.eachTuple('shape', 2, (rows, f, at, end) => rows.add(encodeIds(f, at, end)));
    this.eachTuple('conditional', 8, (rows, f, at) =>
      rows.row(f[at], f[at + 1], f[at + 2], f[at + 3], text(f[at + 4]), f[at + 5], f[at + 6]),
    );
    this.eachTuple('diagnostic', 7, (rows, f, at) => {
      rows.row(
        f[at] || null,
        f[at + 1] || null,
        f[at + 2] || null,
        text(f[at + 3]),
        text(f[at + 4]),
        text(f[at + 5]),
      );
    });
    this.eachTuple('include', 8, (rows, f, at) => {
      rows.row(f[at], f[at + 1] || null, f[at + 2], text(f[at + 3]), f[at + 4], f[at + 5] || null, f[at + 6]);
    });
    this.each('segment', 3, tuples.segment.count, (rows, id) => {
      rows.row(
        tuples.segment.field(id, SegmentField.File) || null,
        tuples.segment.field(id, SegmentField.Definitions) || null,
      );
    });
  }

  /** Writes all that is left, once the facts are whole. */
  finish(): void {
    const { texts, tuples, contents } = this.facts;
    this.writeNew();
    this.each('file', 7, texts.file.count, (rows, id) => {
      const path = texts.file.text(id);
      const content = contents.get(id);
      rows.row(
        path,
        Number(isInRoot(path)),
        content?.size ?? null,
        content?.hash ?? null,
        content?.codeLines ?? null,
        content?.guard ?? null,
      );
    });
    const skipped = this.inserter('skipped_names', 2);
    for (let id = 1; id < tuples.skippedNames.count; id++) {
      skipped.row(tuples.skippedNames.field(id, 0), texts.text.text(tuples.skippedNames.field(id, 1)));
    }
    this.writeSorted(
      'definition_list',
      2,
      members(tuples.definitionList, this.usedBySegments(SegmentField.Definitions)),
    );
    const sites = this.segmentRows(SegmentField.Sites, 'siteList', 1);
    const siteShapes = new Uint8Array(tuples.shape.count);
    for (let i = 0; i < sites.length; i += 4) siteShapes[sites.items[i]] = 1;
    this.writeSorted('site', 4, sites);
    this.writeSorted('shape_reference', 2, members(tuples.shape, siteShapes));
    this.writeSorted('branch', 4, this.segmentRows(SegmentField.Branches, 'branchList', 1), 3);
    this.writeSorted(
      'segment_diagnostic',
      2,
      this.segmentRows(SegmentField.Diagnostics, 'diagnosticList', 1),
    );
    this.writeSorted('paste', 3, this.segmentRows(SegmentField.Pastes, 'pasteList', 2));
    this.writeSorted('redefinition', 3, this.segmentRows(SegmentField.Redefinitions, 'redefinitionList', 2));
    this.writeSorted('unused_in_unit', 2, this.segmentRows(SegmentField.Unused, 'definitionList', 1));
    for (const inserter of this.inserters.values()) inserter.flush();
  }

  inserter(table: string, columns: number): Inserter {
    let inserter = this.inserters.get(table);
    if (inserter === undefined) {
      inserter = new Inserter(this.sql, table, columns);
      this.inserters.set(table, inserter);
    }
    return inserter;
  }

  private each(
    table: string,
    columns: number,
    count: number,
    addRest: (rows: Inserter, id: number) => void,
  ): void {
    const rows = this.inserter(table, columns);
    for (let id = this.next.get(table) ?? 1; id < count; id++) {
      rows.add(id);
      addRest(rows, id);
    }
    this.next.set(table, count);
  }

  private eachTuple(
    name: TupleName,
    columns: number,
    addRest: (rows: Inserter, fields: Int32Array, start: number, end: number) => void,
  ): void {
    const table = this.facts.tuples[name];
    this.each(name, columns, table.count, (rows, id) =>
      addRest(rows, table.pool.items, table.start(id), table.end(id)),
    );
  }

  private usedBySegments(field: SegmentField): Uint8Array {
    const { segment, definitionList } = this.facts.tuples;
    const used = new Uint8Array(definitionList.count);
    for (let id = 1; id < segment.count; id++) used[segment.field(id, field)] = 1;
    return used;
  }

  /** The entries of one list of every segment, each with the segment's id put in at `position`. */
  private segmentRows(field: SegmentField, name: TupleName, position: number): IntList {
    const { segment, [name]: lists } = this.facts.tuples;
    const width = LAYOUTS[name].repeated.length;
    const { items } = lists.pool;
    const rows = new IntList();
    for (let id = 1; id < segment.count; id++) {
      const list = segment.field(id, field);
      for (let at = lists.start(list); at < lists.end(list); at += width) {
        rows.pushRange(items, at, at + position);
        rows.push(id);
        rows.pushRange(items, at + position, at + width);
      }
    }
    return rows;
  }

  /** A B-tree fills fastest, and tightest, in key order. The rows are in order but for their first column. */
  private writeSorted(table: string, width: number, { items, length }: IntList, nullable = -1): void {
    const rows = this.inserter(table, width);
    for (const start of orderByFirst(items, length, width)) {
      for (let column = 0; column < width; column++) {
        const value: SqlValue = items[start + column];
        rows.add(column === nullable && value === 0 ? null : value);
      }
    }
  }
}

/** Pairs of member and list, for the wanted lists of a table. */
function members(lists: TupleTable, wanted: Uint8Array): IntList {
  const rows = new IntList();
  for (let id = 1; id < lists.count; id++) {
    if (wanted[id] === 0) continue;
    for (let at = lists.start(id); at < lists.end(id); at++) {
      rows.push(lists.pool.items[at]);
      rows.push(id);
    }
  }
  return rows;
}

/** Where each row starts, in a stable counting sort. */
function orderByFirst(items: Int32Array, length: number, width: number): Int32Array {
  let largest = 0;
  for (let at = 0; at < length; at += width) largest = Math.max(largest, items[at]);
  const places = new Int32Array(largest + 2);
  for (let at = 0; at < length; at += width) places[items[at] + 1]++;
  for (let key = 1; key < places.length; key++) places[key] += places[key - 1];
  const order = new Int32Array(length / width);
  for (let at = 0; at < length; at += width) order[places[items[at]]++] = at;
  return order;
}
