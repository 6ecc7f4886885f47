// Answers `__has_attribute` and its kin for a built-in profile, from the table that ships.

import type { FeatureOracle } from '../preprocessor/options.js';
import type { FeatureSource } from './profile.js';
import { type FeatureData, featureData, inDialect } from './profile-data.js';

type TableSource = Extract<FeatureSource, { kind: 'table' }>;

let rowsByName: Map<string, FeatureData['rows'][number]> | undefined;

function lookUp(table: string, name: string, { target, dialect }: TableSource): number {
  const { rows, dialects } = featureData();
  rowsByName ??= new Map(rows.flatMap((row) => row.names.split(' ').map((each) => [each, row] as const)));
  const answer = rowsByName
    .get(name)
    ?.answers.find((each) => each.table === table && each.targets.includes(target));
  return answer ? inDialect(answer.values, dialects.indexOf(dialect)) : 0;
}

export function tableOracle(source: TableSource): FeatureOracle {
  return {
    answer(operator: string, operand: string): number {
      if (operator !== '__has_builtin') {
        // `__gnu__::__cold__` is `gnu::cold`.
        const parts = operand.split('::').map((part) => part.replace(/^__(.+)__$/, '$1'));
        return lookUp(operator, parts.join('::'), source);
      }
      const disabled = source.noLibraryBuiltins || source.disabledBuiltins.includes(operand);
      return lookUp(disabled ? '__has_builtin -fno-builtin' : operator, operand, source);
    },
  };
}
