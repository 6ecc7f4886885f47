import type { Statement } from 'better-sqlite3';
import { getOrAdd } from '../../base/maps.js';
import type { CompilerProfile } from '../../toolchain/index.js';
import { readCache, versionIn } from '../../toolchain/index.js';
import { diskPath } from '../paths.js';
import type { Sqlite } from '../sqlite.js';
import type { StoredUnit } from '../write/unit-rows.js';

interface UnitRow {
  target: string;
  path: string;
  command: string;
  object: string | null;
  options: string;
  profileId: number;
}

const joined = (column: string, separator: string): string =>
  `(SELECT group_concat(p.text, '${separator}') FROM json_each(u.${column}) j CROSS JOIN piece p ON p.id = j.value) AS ${column}`;

const UNIT = `
  SELECT t.name AS target, f.path, u.object, u.profile_id AS profileId, ${joined('command', ' ')}, ${joined('options', ',')}
  FROM unit u JOIN target t ON t.id = u.target_id JOIN file f ON f.id = u.file_id WHERE u.id = ?`;

/** To prepare it takes longer than to run it, and `check` reads every unit. */
const selects = new WeakMap<Sqlite, Statement<[number], UnitRow>>();

/** @param profiles by id; it is filled as it goes, so that units share their profiles */
export function readUnit(
  sql: Sqlite,
  root: string,
  id: number,
  profiles: Map<number, CompilerProfile>,
): StoredUnit {
  const row = getOrAdd(selects, sql, () => sql.prepare<[number], UnitRow>(UNIT)).get(id);
  if (row === undefined) throw new RangeError(`there is no unit ${id}`);
  const profile = getOrAdd(profiles, row.profileId, () =>
    trusted(
      JSON.parse(
        sql.prepare<[number], string>('SELECT json FROM profile WHERE id = ?').pluck().get(row.profileId) ??
          '',
      ),
    ),
  );
  const options = { ...JSON.parse(row.options), predefinitions: profile.predefinitions };
  // Format 3 and older kept no version, but the compiler's macros tell it.
  if (profile.version === undefined) options.language.compiler = versionIn(profile.predefinitions.macros);
  const { target, command, object } = row;
  return { target, file: diskPath(root, row.path), command, object, options, profile };
}

/** A database may be someone else's, so which program to run is taken from this user's cache alone. */
function trusted(profile: CompilerProfile): CompilerProfile {
  const { features } = profile;
  if (features.kind !== 'compiler') return profile;
  const [id, probeId] = [profile.id, profile.probeId ?? profile.id].map((each) =>
    String(each).replace(/\W/g, ''),
  );
  const cached = readCache<{ profile: CompilerProfile }>(`profile-${probeId}`)?.profile.features;
  return {
    ...profile,
    id,
    ...(profile.probeId !== undefined && { probeId }),
    features: { ...features, invocation: cached?.kind === 'compiler' ? cached.invocation : null },
  };
}
