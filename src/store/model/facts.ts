// The facts of a scan, in memory. Everything is interned: texts as bytes, and all else as tuples of
// integers, so that equal facts are stored once and millions of them cost the collector nothing.

import { ByteTable } from '../../base/byte-table.js';
import type { TableArrays } from '../../base/intern-table.js';
import { TupleTable } from '../../base/tuple-table.js';
import { TEXT_TABLES, type TextTable, TUPLE_TABLES, type TupleName } from './layouts.js';

/** The numbers that the database holds for these. */
export const ORIGINS = ['source', 'command-line', 'builtin'] as const;
export const USE_KINDS = ['expand', 'nested', 'test', 'undefined', 'undef', 'skipped'] as const;

export enum IncludeKind {
  Include = 0,
  IncludeNext = 1,
  Import = 2,
  Forced = 3,
  /** `#embed`, or a `__has_embed` that has found its resource. */
  Embed = 4,
  HeaderUnit = 5,
}

export interface FileContent {
  size: number;
  hash: string;
  /** An id list. Null for a resource that was only embedded, and so never lexed. */
  codeLines: Uint8Array | null;
  guard: string | null;
  /** 1 if it has a `#pragma once`. */
  once: number;
  stamp: string | null;
}

/** The hash of a file that changed while it was being scanned. It equals no other. */
export const UNCERTAIN_HASH = 'uncertain';

/** The tables of a `Facts`, in the order of `TEXT_TABLES` and `TUPLE_TABLES`. */
export interface FactArrays {
  readonly texts: TableArrays<Uint8Array>[];
  readonly tuples: TableArrays<Int32Array>[];
}

export class Facts {
  readonly texts = Object.fromEntries(TEXT_TABLES.map((name) => [name, textTable()])) as Record<
    TextTable,
    ByteTable
  >;
  readonly tuples = Object.fromEntries(TUPLE_TABLES.map((name) => [name, new TupleTable()])) as Record<
    TupleName,
    TupleTable
  >;
  /** By file id. A file's path is the one that the database holds. */
  readonly contents = new Map<number, FileContent>();

  /** @param first the facts to begin with, which keep their ids */
  constructor(first?: FactArrays) {
    if (first === undefined) return;
    for (const [index, name] of TEXT_TABLES.entries()) this.texts[name].restore(first.texts[index]);
    for (const [index, name] of TUPLE_TABLES.entries()) this.tuples[name].restore(first.tuples[index]);
  }

  /** Valid until the next fact is interned. */
  arrays(): FactArrays {
    return {
      texts: TEXT_TABLES.map((name) => this.texts[name].arrays()),
      tuples: TUPLE_TABLES.map((name) => this.tuples[name].arrays()),
    };
  }
}

function textTable(): ByteTable {
  const table = new ByteTable();
  table.internText('');
  return table;
}

export interface UnitOutcome {
  complete: boolean;
  /** For the column of that name. */
  checkpoint?: string;
  /** For a unit that keeps some stored facts: its lists in the database's ids, with a 0 for each id of its sublists. */
  kept?: { segment: Int32Array; include: Int32Array };
}

/** What one unit came to, with the sublists of its two lists, in the ids of one `Facts`. */
export interface UnitFacts extends UnitOutcome {
  segment: Int32Array;
  include: Int32Array;
}
