import { groupBy } from '../../base/collections.js';
import { UseKind } from '../../preprocessor/index.js';
import { loadPaths } from '../facts/files.js';
import { definitionsBySegment, loadDefinitions } from '../facts/macros.js';
import { countsAsUse, loadReferences } from '../facts/references.js';
import { overlaps, union } from '../facts/scope.js';
import { unusedAnywhere } from '../unused.js';
import { doubt, loadDefinitionsByName, placeOf, type Rule, unitFileWith } from './rule.js';

export const unusedMacro: Rule = {
  id: 'unused-macro',
  level: 'off',
  summary: 'A macro that no target uses or mentions',
  find(scope) {
    const files = new Map<string, number>();
    scope.get(loadPaths).forEach((path, id) => {
      files.set(path, id);
    });
    return unusedAnywhere(scope)
      .filter(({ verdict, certain }) => verdict === 'unused' && certain)
      .map(({ name, file, line, definedOn }) => ({
        name,
        file: files.get(file) ?? 0,
        line,
        targets: union(
          scope.targets.filter((target) => definedOn.includes(target.name)).map(({ bit }) => bit),
        ),
        message: `no target uses this definition of ${name}`,
      }));
  },
};

export const unusedFlag: Rule = {
  id: 'unused-flag',
  level: 'warning',
  summary: 'A -D that no unit of any target reads',
  find(scope) {
    const definitions = scope.get(loadDefinitions);
    const flags = groupBy(
      [...definitions.values()].filter(({ origin }) => origin === 'command-line'),
      ({ nameId }) => nameId,
    );
    for (const reference of scope.get(loadReferences).values()) {
      if (!countsAsUse(reference) && reference.kind !== UseKind.Undefined) continue;
      // A unit that asks for the name and lacks the flag shows that the flag means something.
      if (definitions.get(reference.definition ?? 0)?.origin !== 'source') flags.delete(reference.nameId);
    }
    return [...flags].map(([nameId, same]) => {
      const segments = [...definitionsBySegment(scope, [nameId])]
        .filter(([, made]) => same.some(({ id }) => made.includes(id)))
        .map(([segment]) => segment);
      const targets = union(same.map((definition) => definition.targets));
      const [{ name }] = same;
      const rival = scope
        .get(loadDefinitionsByName)
        .get(name)
        ?.find((one) => one.origin === 'source' && overlaps(one.targets, targets));
      const remark = rival === undefined ? '' : `; it is also defined ${placeOf(rival)}`;
      const message = `no unit of any target reads -D${name}${doubt(scope, targets)}${remark}`;
      return { name, file: unitFileWith(scope, segments), line: null, targets, message };
    });
  },
};
