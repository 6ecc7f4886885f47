import { resolve } from 'node:path';
import type { Config } from '../compile-db/index.js';
import {
  BulkQueries,
  type CheckedFinding,
  type QueryOptions,
  RULES,
  readBaseline,
} from '../queries/index.js';
import { tuneV8 } from '../scan/index.js';
import type { Store } from '../store/index.js';
import { analyseDuring } from './analyses.js';
import { ChunkPacker } from './chunks.js';
import { packConfigurations } from './configurations.js';
import { addCosts, gatherFiles, gatherIncludes } from './files.js';
import type { ReportFile, ReportFinding } from './format.js';
import { addVerdicts, gatherMacros, type Macros, partingMacros } from './macros.js';
import { checkOutput, writeOutput } from './output.js';
import { pagePieces } from './page.js';
import { Selection } from './selection.js';
import { packSources } from './sources.js';
import { summarise } from './summary.js';
import { gatherUnused } from './unused.js';
import { Uses } from './uses.js';

export const DEFAULT_REPORT = 'cppgraph-report.html';

export interface ReportOptions extends QueryOptions {
  /** Default: `cppgraph-report.html` in `cwd`. */
  output?: string;
  /** Overwrite a file that is not a report. */
  force?: boolean;
  /** False leaves out the text of the source files. */
  source?: boolean;
  /** Globs, relative to the root, of the files to keep and to leave out. */
  include?: readonly string[];
  exclude?: readonly string[];
  /** Its rules, ignores, public headers and baseline apply as they do in `check` and `unused`. */
  config?: Config;
  /** Sets V8 flags for the whole process, which makes a large report quicker. The command does. */
  tuneV8?: boolean;
}

export interface ReportResult {
  path: string;
  /** In bytes. */
  size: number;
  /** How many source files it embeds. */
  sources: number;
  /** The files that have changed or gone since the scan, and whose text is left out. */
  changed: string[];
}

/** Writes the interactive report: one HTML file that needs no server and no network. */
export async function writeReport(store: Store, options: ReportOptions = {}): Promise<ReportResult> {
  const { output = DEFAULT_REPORT, force = false, include = [], exclude = [], config = {} } = options;
  const { objects = [] } = options;
  const queries = new BulkQueries(store.withObjects(objects), options);
  const path = resolve(options.cwd ?? '.', output);
  const selection = new Selection(queries, include, exclude, [
    ...(config.public ?? []),
    ...(config.ignore ?? []),
  ]);
  await checkOutput(path, store.path, force);

  const { rules, ignore } = config;
  const baseline = config.baseline === undefined ? [] : readBaseline(config.baseline);
  const request = {
    db: store.path,
    targets: selection.targets,
    objects,
    check: { rules, ignore, public: config.public, baseline },
    include,
    exclude,
    withoutVerdicts: selection.withoutVerdicts,
  };
  if (options.tuneV8) tuneV8();
  const packer = new ChunkPacker();
  const [analyses, { files, macros }] = await analyseDuring(request, () =>
    store.underOneLock(() => packFacts(packer, selection, ignore ?? [], options.source !== false)),
  );
  const { costs, findings, leftOut, unread } = analyses;
  addVerdicts(selection, macros, analyses.verdicts);
  packer.add('macros', macros.macros);
  packer.add('partingMacros', partingMacros(macros));
  packer.add('unused', gatherUnused(selection, analyses.unused));
  packer.add('includes', gatherIncludes(selection, analyses.includes));
  packer.add(
    'unread',
    unread.files.map((file) => [file.path, file.lines]),
  );
  addCosts(selection, files, costs);
  for (const { id } of ignore?.length ? queries.files(ignore, []) : []) {
    const index = selection.file(id);
    if (index !== undefined) files[index].isIgnored = true;
  }
  packer.add('files', files);
  packer.add('findings', findingsIn(selection, macros, findings));
  packer.add('summary', {
    ...summarise(selection, files, macros),
    rules: RULES.filter(({ id, level }) => (rules?.[id] ?? level) !== 'off').map(({ id, summary }) => ({
      rule: id,
      description: summary,
    })),
    leftOut,
    isUnreadEstimated: unread.isEstimate,
    unusedShortfall: analyses.shortfall,
    include: [...include],
    exclude: [...exclude],
    objects: [...objects],
  });
  queries.giveNoticeOfGaps();

  return {
    path,
    size: await writeOutput(path, pagePieces(await packer.finish())),
    sources: files.filter(({ source }) => typeof source === 'number').length,
    changed: files.filter(({ source }) => source === 'changed').map((file) => file.path),
  };
}

/** Packs all that does not wait for the analyses. */
function packFacts(
  packer: ChunkPacker,
  selection: Selection,
  ignore: readonly string[],
  withSources: boolean,
): { files: ReportFile[]; macros: Macros } {
  const files = gatherFiles(selection);
  const uses = new Uses(selection);
  const macros = gatherMacros(selection, uses.names());
  uses.pack(packer, macros.macros, macros.indexes);
  if (withSources) packSources(packer, selection, files, uses, macros.indexes);
  packer.add('names', macros.names);
  packer.add('macroEdges', macros.edges);
  packConfigurations(packer, selection, ignore, withSources);
  return { files, macros };
}

function findingsIn(selection: Selection, { indexes }: Macros, findings: CheckedFinding[]): ReportFinding[] {
  return findings.flatMap(
    ({ rule, level, name, message, file: path, line, targets, certain, places = [] }) => {
      const file = selection.file(path);
      if (file === undefined) return [];
      return {
        rule,
        level,
        name,
        message,
        on: selection.named(targets),
        file,
        line,
        macro: indexes.get(name),
        others: places.slice(1).flatMap((place) => {
          const index = selection.file(place.file);
          return index === undefined ? [] : { file: index, line: place.line };
        }),
        certain,
      };
    },
  );
}
