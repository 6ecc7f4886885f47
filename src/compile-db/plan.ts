// Compile databases in; targets and units out.

import { realpathSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { CompilerFinder } from '../toolchain/compilers.js';
import { commandTriple } from '../toolchain/targets.js';
import { chooseTargets, MSVC_TRIPLE } from './choose-targets.js';
import { type Command, CommandReader, type Database } from './commands.js';
import { CONFIG_FILE } from './config.js';
import { locateDatabases } from './database.js';
import { PathMap } from './path-map.js';
import type { PlanRequest, ScanPlan } from './plan-types.js';
import { compilerMatcher, defaultRoot, fileMatcher, givenRoot, projectFolders } from './project.js';
import { effectiveTriple } from './retarget.js';
import { mostCommon, type Origin, type PlanContext, TargetPlanner } from './target-planner.js';

export async function planScan(request: PlanRequest): Promise<ScanPlan> {
  const { warn } = request;
  const cwd = realpathSync.native(request.cwd ?? process.cwd());
  const config = { ...request.config, directory: request.config?.directory ?? cwd };
  const setting = (key: 'databases' | 'include' | 'exclude' | 'pathMaps'): string[] =>
    (request[key]?.length ? request[key] : config[key]) ?? [];

  const reader = new CommandReader(new PathMap(setting('pathMaps'), cwd), cwd, warn);
  const all = locateDatabases(setting('databases'), cwd).map((database) => reader.read(database));
  reader.finish();
  // The root comes before the filters, so that scans of two parts of a project can be merged.
  const sourceRoot = defaultRoot(all);
  const root = givenRoot(request.root ?? config.root ?? sourceRoot, cwd);
  const databases = filtered(all, setting('include'), setting('exclude'), root);

  const finder = new CompilerFinder({
    probe: request.probe ?? true,
    projectFolders: projectFolders(
      [root, sourceRoot, ...(request.config ? [config.directory] : [])],
      all,
      cwd,
    ),
    allows: compilerMatcher(request.allowCompilers ?? [], cwd),
  });
  const origins = await findOrigins(all, finder);
  const originOf = (command: Command): Origin => origins.get(command) as Origin;
  const commonOrigin = (commands: Command[]): Origin =>
    originOf(mostCommon(commands, (command) => originOf(command).triple));
  const choices = chooseTargets(databases, request.targets ?? [], config.targets ?? [], (database) => {
    return commonOrigin((all.find(({ path }) => path === database.path) as Database).commands).triple;
  })
    .map((choice) => ({
      ...choice,
      databases: choice.databases.filter(({ commands }) => commands.length > 0),
    }))
    .filter((choice) => {
      if (choice.databases.length === 0)
        warn(`--include and --exclude leave ${choice.name} no unit, so it is left out`);
      return choice.databases.length > 0;
    });
  const hasMsvc = databases.some(({ commands }) => commands.some(({ msvc }) => msvc));
  if (hasMsvc && !choices.some((choice) => choice.config?.dump)) {
    warn(
      `MSVC's own predefined macros, such as _MSC_VER, are not known; give a target a dump of them in ${CONFIG_FILE}`,
    );
  }

  const context: PlanContext = { finder, config, originOf, commonOrigin, warn };
  const planned = await Promise.all(choices.map((choice) => new TargetPlanner(choice, context).plan()));
  return { root, targets: planned.map(({ target }) => target), units: planned.flatMap(({ units }) => units) };
}

function filtered(databases: Database[], include: string[], exclude: string[], root: string): Database[] {
  if (include.length === 0 && exclude.length === 0) return databases;
  const isIncluded = include.length > 0 ? fileMatcher(include, root) : (): boolean => true;
  const isExcluded = fileMatcher(exclude, root);
  const kept = databases.map((database) => ({
    ...database,
    commands: database.commands.filter(({ file }) => isIncluded(file) && !isExcluded(file)),
  }));
  if (kept.every(({ commands }) => commands.length === 0)) {
    throw new InputError(`--include and --exclude leave no unit; their globs are relative to ${root}`);
  }
  return kept;
}

async function findOrigins(databases: Database[], finder: CompilerFinder): Promise<Map<Command, Origin>> {
  const commands = databases.flatMap((database) => database.commands);
  const triples = new Map<string, Promise<string>>();
  const origins = commands.map(async (command): Promise<[Command, Origin]> => {
    if (command.msvc) return [command, { compilerTriple: MSVC_TRIPLE, triple: MSVC_TRIPLE }];
    const key = `${command.compiler}\0${command.directory}`;
    if (!triples.has(key)) triples.set(key, commandTriple(command.compiler, command.directory, finder));
    const compilerTriple = await (triples.get(key) as Promise<string>);
    return [command, { compilerTriple, triple: effectiveTriple(compilerTriple, command.options) }];
  });
  return new Map(await Promise.all(origins));
}
