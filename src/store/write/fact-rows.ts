// Writes all of a `Facts` into an empty database, under the same ids.

import { IntList } from '../../base/int-list.js';
import type { TupleTable } from '../../base/tuple-table.js';
import type { ContentHashes } from '../model/content-hashes.js';
import type { Facts } from '../model/facts.js';
import { entryWidth, SegmentField, SiteField, SkippedField } from '../model/layouts.js';
import type { Inserters, SqlValue } from './inserter.js';
import { ENTITIES, entityColumns, fileColumns, SEGMENT_TABLES } from './rows.js';
import { SiteWriter } from './site-writer.js';
import { sortedByFirstColumn } from './sorted-rows.js';

const SITE_WIDTH = entryWidth('siteList');
const SKIPPED_WIDTH = entryWidth('skippedList');

/** Up to this many, a database is so small that it does no harm to write its rows in any order. */
const FEW_SITES = 80_000;

export class FactRows {
  /** For each table, the first id that is not written yet. */
  private readonly next = new Map<string, number>();
  private readonly sites: SiteWriter;
  /** The first segment whose rows `writeKeyed` has not written. */
  private nextKeyed = 1;
  /** By id, 1 for those that it has written. */
  private readonly written = { groups: new IntList(), lists: new IntList(), shapes: new IntList() };

  constructor(
    private readonly inserters: Inserters,
    private readonly facts: Facts,
    private readonly hashes: ContentHashes,
  ) {
    this.sites = new SiteWriter(inserters, 0);
  }

  /** During a scan. */
  writeAhead(): void {
    this.writeNumbered();
    if (this.facts.tuples.siteList.pool.length > FEW_SITES * SITE_WIDTH) return;
    this.sites.writeBatch();
    this.writeKeyed();
  }

  /** Writes all that is left, once the facts are whole. */
  finish(): void {
    const { texts, contents } = this.facts;
    this.writeNumbered();
    this.each('file', texts.file.count, (id) => fileColumns(texts.file.text(id), contents.get(id)));
    this.sites.finish();
    this.writeKeyed();
  }

  /** The rows whose key is their id, which come in key order. */
  private writeNumbered(): void {
    const { texts, tuples } = this.facts;
    this.each('name', texts.name.count, (id) => [texts.name.text(id)]);
    for (const entity of ENTITIES) {
      const table = tuples[entity];
      const columns = entityColumns(entity, texts.text);
      this.each(entity, table.count, (id) => columns(table.pool.items, table.start(id), table.end(id)));
    }
    for (let id = this.next.get('segment') ?? 1; id < tuples.segment.count; id++)
      this.sites.add(id, tuples.siteList.tuple(tuples.segment.field(id, SegmentField.Sites)));
    this.each('segment', tuples.segment.count, (id) => [
      tuples.segment.field(id, SegmentField.File) || null,
      tuples.segment.field(id, SegmentField.Definitions) || null,
      this.hashes.ofSegment(id),
    ]);
  }

  /** The other rows of the new segments. They are sorted, so a large database gets them all at once. */
  private writeKeyed(): void {
    const { inserters, written } = this;
    const { texts, tuples } = this.facts;
    const segments = new IntList();
    const definitionLists = new IntList();
    const shapes = new IntList();
    for (; this.nextKeyed < tuples.segment.count; this.nextKeyed++) {
      const fields = tuples.segment.tuple(this.nextKeyed);
      segments.push(this.nextKeyed);
      if (isFirst(written.lists, fields[SegmentField.Definitions]))
        definitionLists.push(fields[SegmentField.Definitions]);
      addNewShapes(shapes, tuples.siteList.tuple(fields[SegmentField.Sites]), written.shapes);
      const skipped = tuples.skippedList.tuple(fields[SegmentField.Skipped]);
      for (let at = 0; at < skipped.length; at += SKIPPED_WIDTH) {
        const conditional = skipped[at + SkippedField.Conditional];
        if (isFirst(written.groups, conditional))
          inserters
            .into('skipped_names')
            .addAll([conditional, texts.text.text(skipped[at + SkippedField.Names])]);
      }
    }
    const itself = (id: number): number => id;
    inserters
      .into('definition_list')
      .addIntegers(sortedRows(tuples.definitionList, definitionLists, itself, 1, 1));
    inserters.into('shape_reference').addIntegers(sortedRows(tuples.shape, shapes, itself, 1, 1));
    for (const { table, field, list, position, nullable } of SEGMENT_TABLES) {
      const listOf = (id: number): number => tuples.segment.field(id, field);
      const rows = sortedRows(tuples[list], segments, listOf, entryWidth(list), position);
      inserters.into(table).addIntegers(rows, nullable);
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
}

/** Marks the id, and tells whether it was not marked before. */
function isFirst(marks: IntList, id: number): boolean {
  if (marks.get(id) !== 0) return false;
  marks.set(id, 1);
  return true;
}

function addNewShapes(shapes: IntList, sites: Int32Array, marks: IntList): void {
  for (let at = SiteField.Shape; at < sites.length; at += SITE_WIDTH)
    if (isFirst(marks, sites[at])) shapes.push(sites[at]);
}

/**
 * A row for each entry of each owner's list, end to end, by their first column and then by owner.
 * @param listOf gives an owner's list in `table`
 * @param width of an entry
 * @param position where the owner stands among the columns; not first
 */
function sortedRows(
  table: TupleTable,
  owners: IntList,
  listOf: (owner: number) => number,
  width: number,
  position: number,
): Int32Array {
  const { items } = table.pool;
  const rows = new IntList();
  for (const owner of owners.view().sort()) {
    const list = listOf(owner);
    for (let at = table.start(list), end = table.end(list); at < end; at += width) {
      for (let i = 0; i <= width; i++)
        rows.push(i === position ? owner : items[at + i - Number(i > position)]);
    }
  }
  return sortedByFirstColumn(rows.view(), width + 1);
}
