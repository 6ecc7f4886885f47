export { hashBytes } from '../base/hash.js';
export { ContentHashes } from './model/content-hashes.js';
export { FactCopier } from './model/fact-copier.js';
export {
  type FactArrays,
  Facts,
  IncludeKind,
  ORIGINS,
  type UnitFacts,
  type UnitOutcome,
  USE_KINDS,
} from './model/facts.js';
export { hasStem, readHeaderStems } from './model/header-stems.js';
export { decodeIds, encodeIds } from './model/id-list.js';
export { readIncludeEdges } from './model/include-edges.js';
export {
  BranchField,
  blankTuple,
  ConditionalField,
  DefinitionField,
  DiagnosticField,
  entryWidth,
  IncludeField,
  PasteField,
  RedefinitionField,
  ReferenceField,
  SegmentField,
  SiteField,
  SkippedField,
  TEXT_TABLES,
  TUPLE_TABLES,
} from './model/layouts.js';
export { ABSENT, addLookups, type Lookups, LookupTable, PLAIN_FILE, TORN } from './model/lookups.js';
export { byKind, type ListKind, SublistCutter } from './model/sublists.js';
export { type FactBatch, FactReceiver, FactSender } from './model/transfer.js';
export { readUnitLists, type UnitLists } from './model/unit-lists.js';
export { diskPath, isInRoot, pathMover, storedPath } from './paths.js';
export { FactLoader } from './read/loader.js';
export { DEFAULT_DATABASE, openDatabase, Store } from './read/reader.js';
export { StoredMacros } from './read/stored-macros.js';
export { readUnit } from './read/stored-units.js';
export { FORMAT_VERSION, type Sqlite } from './sqlite.js';
export { DatabaseInUse, Draft } from './write/draft.js';
export {
  readTargets,
  type StoredTarget,
  type StoredUnit,
  unitKey,
  writeSettings,
} from './write/unit-rows.js';
export { DatabaseUpdater } from './write/updater.js';
export { DatabaseWriter, type UnitSink } from './write/writer.js';
