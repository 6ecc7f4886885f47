// Sites are most of a database's rows, and are sought by shape. A table in that order could be written
// only once all are known, and half as fast. So they are sorted and appended a batch at a time.

import { IntList } from '../../base/int-list.js';
import { entryWidth, SiteField } from '../model/layouts.js';
import type { Inserters } from './inserter.js';
import { sortedByFirstColumn } from './sorted-rows.js';

const SITES_PER_BATCH = 200_000;
const SITE_WIDTH = entryWidth('siteList');
/** A row of the batch is a site's shape and then its columns in `place`: the segment, and its other fields. */
const WIDTH = SITE_WIDTH + 1;

export class SiteWriter {
  private readonly batch = new IntList();
  /** The rows of `place_run`, end to end. */
  private readonly runs = new IntList();

  /** @param lastId the highest in `place` */
  constructor(
    private readonly inserters: Inserters,
    private lastId: number,
  ) {}

  /** @param sites the entries of a `siteList`, in the database's ids */
  add(segment: number, sites: Int32Array): void {
    const { batch } = this;
    if (batch.length >= SITES_PER_BATCH * WIDTH) this.writeBatch();
    for (let at = 0; at < sites.length; at += SITE_WIDTH) {
      batch.push(sites[at + SiteField.Shape]);
      batch.push(segment);
      for (let field = 0; field < SITE_WIDTH; field++)
        if (field !== SiteField.Shape) batch.push(sites[at + field]);
    }
  }

  finish(): void {
    this.writeBatch();
    this.inserters.into('place_run').addIntegers(sortedByFirstColumn(this.runs.view(), 3));
  }

  writeBatch(): void {
    const { runs } = this;
    const places = this.inserters.into('place', 'next id');
    const sites = sortedByFirstColumn(this.batch.view(), WIDTH);
    this.batch.clear();
    for (let at = 0; at < sites.length; ) {
      const shape = sites[at];
      runs.push(shape);
      runs.push(this.lastId + 1);
      for (; at < sites.length && sites[at] === shape; at += WIDTH, this.lastId++)
        for (let column = 1; column < WIDTH; column++) places.add(sites[at + column]);
      runs.push(this.lastId);
    }
  }
}
