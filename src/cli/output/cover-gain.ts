import { counted, withCommas } from '../../base/plural.js';
import { coverage, type MergeResult, openDatabase } from '../../index.js';

/** What the configurations of `scan --cover` have added. */
export function gainOf({ db, targets }: MergeResult): string {
  const store = openDatabase(db);
  try {
    const compiled = (names: string[]): number =>
      // With no search limit the files that no unit reads are estimated, and they add nothing here.
      coverage(store, { targets: names, searchLimit: 0 }).reduce((sum, row) => sum + row.compiled, 0);
    const before = compiled(targets.filter(({ base }) => base === null).map(({ target }) => target));
    return `They compile ${counted(compiled([]) - before, 'line')} more than the ${withCommas(before)} before; \`cppgraph coverage\` shows what is left.`;
  } finally {
    store.close();
  }
}
