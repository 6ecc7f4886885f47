// Writes all of a `Facts` into an empty database, under the same ids.

import { IntList } from '../base/int-list.js';
import type { TupleTable } from '../base/tuple-table.js';
import type { ContentHashes } from './content-hashes.js';
import { type Facts, LAYOUTS, SegmentField } from './facts.js';
import type { Inserters, SqlValue } from './inserter.js';
import { ENTITIES, ENTITY_COLUMNS, fileColumns, SEGMENT_TABLES, type SegmentTable, SITES } from './rows.js';

export class FactRows {
  /** For each table, the first id that is not written yet. */
  private readonly next = new Map<string, number>();

  constructor(
    private readonly inserters: Inserters,
    private readonly facts: Facts,
    private readonly hashes: ContentHashes,
  ) {}

  /** Writes the rows whose key is their id. They come in key order, so this can go on during a scan. */
  writeNew(): void {
    const { texts, tuples } = this.facts;
    this.each('name', texts.name.count, (id) => [texts.name.text(id)]);
    for (const entity of ENTITIES) {
      const table = tuples[entity];
      const columns = ENTITY_COLUMNS[entity];
      this.each(entity, table.count, (id) =>
        columns(table.pool.items, table.start(id), table.end(id), texts.text),
      );
    }
    this.each('segment', tuples.segment.count, (id) => [
      tuples.segment.field(id, SegmentField.File) || null,
      tuples.segment.field(id, SegmentField.Definitions) || null,
      this.hashes.ofSegment(id),
    ]);
  }

  /** Writes all that is left, once the facts are whole. */
  finish(): void {
    const { texts, tuples, contents } = this.facts;
    this.writeNew();
    this.each('file', texts.file.count, (id) => fileColumns(texts.file.text(id), contents.get(id)));
    const skipped = tuples.skippedList.pool;
    const skippedRows = this.inserters.into('skipped_names');
    const written = new Uint8Array(tuples.conditional.count);
    for (let at = 0; at < skipped.length; at += 2) {
      const conditional = skipped.items[at];
      if (written[conditional] === 0)
        skippedRows.addAll([conditional, texts.text.text(skipped.items[at + 1])]);
      written[conditional] = 1;
    }

    const lists = new Uint8Array(tuples.definitionList.count);
    for (let id = 1; id < tuples.segment.count; id++)
      lists[tuples.segment.field(id, SegmentField.Definitions)] = 1;
    this.writeSorted('definition_list', 2, members(tuples.definitionList, lists));
    const siteShapes = new Uint8Array(tuples.shape.count);
    const sites = tuples.siteList.pool;
    for (let at = 0; at < sites.length; at += LAYOUTS[SITES.list].repeated.length)
      siteShapes[sites.items[at]] = 1;
    this.writeSorted('shape_reference', 2, members(tuples.shape, siteShapes));
    for (const table of SEGMENT_TABLES) {
      this.writeSorted(
        table.table,
        LAYOUTS[table.list].repeated.length + 1,
        this.segmentRows(table),
        table.nullable,
      );
    }
  }

  private each(table: string, count: number, columnsOf: (id: number) => SqlValue[]): void {
    const rows = this.inserters.into(table);
    for (let id = this.next.get(table) ?? 1; id < count; id++) {
      rows.add(id);
      rows.addAll(columnsOf(id));
    }
    this.next.set(table, count);
  }

  private segmentRows({ field, list: name, position }: SegmentTable): IntList {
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
    const rows = this.inserters.into(table);
    const order = orderByFirst(items, length, width);
    for (let row = 0; row < order.length; row++) {
      for (let column = 0; column < width; column++) {
        const value = items[order[row] + column];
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
