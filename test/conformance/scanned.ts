import { getOrAdd } from '../../src/base/maps.js';
import { diskPath, readUnitLists, type Store } from '../../src/store/index.js';

/** What a scan has stored of each unit. */
export function scannedUnits(store: Store) {
  const grouped = (sql: string) => {
    const groups = new Map();
    for (const [key, value] of store.sql.prepare(sql).raw().iterate())
      getOrAdd(groups, key, () => []).push(value);
    return groups;
  };
  const included = grouped('SELECT i.id, f.path FROM include i JOIN file f ON f.id = i.included_id');
  const shapes = grouped('SELECT DISTINCT segment_id, shape_id FROM site');
  const names = grouped(
    'SELECT shape_id, n.text FROM shape_reference JOIN reference r ON r.id = reference_id JOIN name n ON n.id = r.name_id WHERE kind <= 2',
  );
  const unused = grouped(
    "SELECT segment_id, n.text || ':' || d.line FROM unused_in_unit JOIN definition d ON d.id = definition_id JOIN name n ON n.id = d.name_id",
  );
  const select = store.sql.prepare(
    'SELECT u.*, f.path FROM unit u JOIN file f ON f.id = u.file_id WHERE u.id = ?',
  );
  const [segmentLists, includeLists] = ['segment', 'include'].map((kind) => readUnitLists(store.sql, kind));
  const gather = (ids, groups) => [...new Set([...ids].flatMap((id) => groups.get(id) ?? []))];

  return (id: number) => {
    const unit = select.get(id);
    const segments = segmentLists.of(id);
    return {
      complete: unit.complete === 1,
      files: [unit.path, ...gather(includeLists.of(id), included)].map((path) => diskPath(store.root, path)),
      used: gather(gather(segments, shapes), names),
      unused: gather(segments, unused),
    };
  };
}
