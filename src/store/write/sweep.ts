// Drops the rows that no unit refers to any more.

import type { Sqlite } from '../sqlite.js';
import { SEGMENT_TABLES } from './rows.js';

/** A sweep reads every table, so in a large database it waits until this share of the segments is dead. */
const DEAD_SHARE = 0.02;
const ALWAYS_SWEPT_UP_TO = 5000;

const FACTS = `
  DELETE FROM segment WHERE id NOT IN (SELECT segment_id FROM target_segment);
  ${SEGMENT_TABLES.map(({ table }) => `DELETE FROM ${table} WHERE segment_id NOT IN (SELECT id FROM segment);`).join('\n')}
  DELETE FROM place WHERE segment_id NOT IN (SELECT id FROM segment);
  DELETE FROM place_run WHERE NOT EXISTS (SELECT 1 FROM place WHERE id BETWEEN first_id AND last_id);
  UPDATE place_run SET last_id = (SELECT max(id) FROM place) WHERE last_id > (SELECT max(id) FROM place);
  DELETE FROM definition_list WHERE list_id NOT IN (SELECT definition_list_id FROM segment WHERE definition_list_id NOT NULL);
  DELETE FROM shape_reference WHERE shape_id NOT IN (SELECT shape_id FROM place_run);
  DELETE FROM shape WHERE id NOT IN (SELECT shape_id FROM place_run UNION SELECT shape_id FROM branch WHERE shape_id NOT NULL);
  DELETE FROM reference WHERE id NOT IN (SELECT reference_id FROM shape_reference);
  DELETE FROM definition WHERE id NOT IN (
    SELECT definition_id FROM definition_list UNION SELECT definition_id FROM reference WHERE definition_id NOT NULL);
  DELETE FROM conditional WHERE id NOT IN (SELECT conditional_id FROM branch);
  DELETE FROM skipped_names WHERE conditional_id NOT IN (SELECT conditional_id FROM branch WHERE state != 1);
  DELETE FROM diagnostic WHERE id NOT IN (SELECT diagnostic_id FROM segment_diagnostic);
  DELETE FROM include WHERE id NOT IN (SELECT include_id FROM target_include);
  DELETE FROM name WHERE id NOT IN (
    SELECT name_id FROM definition UNION SELECT name_id FROM reference UNION SELECT name_id FROM header_test
    UNION SELECT value FROM definition, json_each(mentions));
  DELETE FROM file WHERE id NOT IN (SELECT id FROM file_in_use);
  DELETE FROM piece WHERE id NOT IN (SELECT value FROM unit, json_each(command) UNION SELECT value FROM unit, json_each(options));`;

/** False if the facts are left for a later time. */
export function sweep(sql: Sqlite): boolean {
  const count = (query: string): number => sql.prepare<[], number>(query).pluck().get() ?? 0;
  const all = count('SELECT count(*) FROM segment');
  const dead = all - count('SELECT count(DISTINCT segment_id) FROM target_segment');
  const isDue = all <= ALWAYS_SWEPT_UP_TO || dead > all * DEAD_SHARE;
  if (isDue) sql.exec(FACTS);
  sql.exec('DELETE FROM profile WHERE id NOT IN (SELECT profile_id FROM unit)');
  return isDue;
}
