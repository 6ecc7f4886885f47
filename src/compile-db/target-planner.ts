// Plans the units of one target: for each command, which toolchain answers and with which options.

import { InputError } from '../base/errors.js';
import type { Language } from '../preprocessor/options.js';
import { nearestBuiltinTarget } from '../toolchain/builtin-targets.js';
import type { CompilerFinder } from '../toolchain/compilers.js';
import { forwardedArguments, inDirectory, isWithheld, unitArguments } from '../toolchain/forwarding.js';
import { type GccOption, parseGccOptions } from '../toolchain/gcc-options.js';
import { Notes } from '../toolchain/notes.js';
import { spellOption } from '../toolchain/option-table.js';
import { commandToolchain, commandTriple, namedToolchain } from '../toolchain/targets.js';
import { type Answer, Toolchain, type ToolchainParts } from '../toolchain/toolchain.js';
import { unitOptions } from '../toolchain/unit-options.js';
import { MSVC_TRIPLE, type TargetChoice } from './choose-targets.js';
import type { Command } from './commands.js';
import { CONFIG_FILE, type Config } from './config.js';
import { mapOptionPaths } from './path-map.js';
import type { PlannedTarget, PlannedUnit } from './plan-types.js';
import { effectiveTriple, retarget, sameMachine } from './retarget.js';
import { readText, type Warn } from './text-file.js';

/** The machine that a command was written for. */
export interface Origin {
  /** The compiler's own triple. */
  compilerTriple: string;
  /** The same, after options such as `-m32`. */
  triple: string;
}

export interface PlanContext {
  finder: CompilerFinder;
  config: Config & { directory: string };
  originOf(command: Command): Origin;
  /** The origin of most of the commands. */
  commonOrigin(commands: Command[]): Origin;
  warn: Warn;
}

interface Route {
  toolchain: Toolchain;
  keepsMachineOptions: boolean;
  sameCompiler: boolean;
}

export class TargetPlanner {
  private readonly notes = new Notes();
  private readonly routes = new Map<string, Promise<Route>>();
  /** The options that the config file adds to every command. */
  private readonly added: GccOption[];
  /** The target's own toolchain; none where every entry brings its compiler. */
  private own: Toolchain | undefined;

  constructor(
    private readonly choice: TargetChoice,
    private readonly context: PlanContext,
  ) {
    const { flags = [], sysroot } = choice.config ?? {};
    const { directory } = context.config;
    const parsed = parseGccOptions(sysroot ? [...flags, `--sysroot=${sysroot}`] : flags, directory);
    const stray = parsed.unknown[0] ?? parsed.incomplete ?? parsed.inputs[0]?.file;
    if (stray !== undefined) {
      throw new InputError(
        `${CONFIG_FILE}: target ${choice.name}: '${stray}' is not a GCC option; correct its flags`,
      );
    }
    this.added = mapOptionPaths(parsed.options, (path) =>
      path[0] === '=' ? path : inDirectory(directory, path),
    );
  }

  async plan(): Promise<{ target: PlannedTarget; units: PlannedUnit[] }> {
    const { databases, name } = this.choice;
    const parts = await this.ownParts(this.context.commonOrigin(databases[0].commands));
    this.own = parts && new Toolchain(parts, this.notes);
    const pending: Promise<{ unit: PlannedUnit; answer: Answer; triple: string }>[] = [];
    for (const { commands } of databases) {
      const common = this.context.commonOrigin(commands);
      for (const command of commands) pending.push(this.planUnit(command, common));
    }
    const planned = await Promise.all(pending);
    const usual = mostCommon(planned, ({ answer }) => answer.description);
    const searchPaths: Partial<Record<Language, string[]>> = {};
    for (const { answer } of planned) searchPaths[answer.profile.language] ??= answer.profile.systemFolders;
    const others = new Set(planned.map(({ answer }) => answer.description));
    others.delete(usual.answer.description);
    const target: PlannedTarget = {
      name,
      triple: mostCommon(planned, ({ triple }) => triple).triple,
      compiler: usual.answer.description,
      otherCompilers: [...others],
      source: usual.answer.source,
      notes: this.notes.lines(),
      searchPaths,
      databases: databases.map(({ path }) => path),
    };
    return { target, units: withoutRepeats(planned.map(({ unit }) => unit)) };
  }

  private async ownParts(common: Origin): Promise<ToolchainParts | undefined> {
    const { finder, config, warn } = this.context;
    const { name, asBuilt, config: { compiler, base, dump } = {} } = this.choice;
    const otherNames = ['native', ...(config.targets ?? []).map((target) => target.name)];
    // What the base lacks goes unsaid where a compiler or a dump takes its place.
    const baseNotes = compiler || dump ? new Notes() : this.notes;
    const baseParts = base && base !== 'native' ? await namedToolchain(base, finder, baseNotes) : undefined;
    if (dump) {
      const paths = typeof dump === 'string' ? { c: dump, 'c++': dump } : dump;
      const read = (path: string | undefined): { path: string; text: string } | undefined =>
        path === undefined ? undefined : { path, text: readText(path, warn) };
      const triple = baseParts?.triple ?? (asBuilt ? common.triple : 'unknown');
      return { triple, builtin: baseParts?.builtin, dumps: { c: read(paths.c), cxx: read(paths['c++']) } };
    }
    if (compiler) {
      const found = (await finder.find(compiler, config.directory)).status === 'found';
      const known =
        (!found && baseParts?.triple) || (await commandTriple(compiler, config.directory, finder));
      return commandToolchain(
        compiler,
        config.directory,
        effectiveTriple(known, this.added),
        finder,
        this.notes,
      );
    }
    if (baseParts || asBuilt || base === 'native') return baseParts;
    return namedToolchain(name, finder, this.ownNotes, otherNames);
  }

  /** Why the target's own compiler is missing matters only if some command needs it. */
  private readonly ownNotes = new Notes();

  private route(command: Command, common: Origin): Promise<Route> {
    const origin = this.context.originOf(command);
    const folder = /^[^/].*\//.test(command.compiler) ? command.directory : '';
    const key = [command.compiler, folder, origin.triple, common.triple].join('\0');
    let route = this.routes.get(key);
    if (!route) {
      route = this.findRoute(command, origin, common);
      this.routes.set(key, route);
    }
    return route;
  }

  private async findRoute(command: Command, origin: Origin, common: Origin): Promise<Route> {
    const { own, choice } = this;
    if (!own)
      return {
        toolchain: await this.builtWith(command, origin),
        keepsMachineOptions: true,
        sameCompiler: true,
      };
    const { triple } = own.parts;
    // The few `-m32` units of a 64-bit kernel belong to its build, and stay as they are.
    const fits =
      sameMachine(origin.triple, triple) ||
      (sameMachine(common.triple, triple) &&
        origin.compilerTriple === common.compilerTriple &&
        !hasTarget(command));
    const { compiler, base, dump } = choice.config ?? {};
    if (fits && !compiler && !base && !dump) {
      const lookup = await this.context.finder.find(command.compiler, command.directory);
      if (lookup.status === 'found' || lookup.status === 'refused' || !own.parts.compiler) {
        return {
          toolchain: await this.builtWith(command, origin),
          keepsMachineOptions: true,
          sameCompiler: true,
        };
      }
      this.notes.add(
        `${command.compiler} cannot be run here, so ${own.parts.compiler.path} answers for it; install it for exact results`,
      );
    }
    for (const line of this.ownNotes.lines()) this.notes.add(line);
    const replaced = this.added.some(({ role }) => role === 'machine' && !choice.config?.sysroot);
    return {
      toolchain: own,
      keepsMachineOptions: choice.asBuilt || (fits && !replaced),
      sameCompiler: false,
    };
  }

  private async builtWith(command: Command, { triple }: Origin): Promise<Toolchain> {
    const parts =
      triple === MSVC_TRIPLE
        ? { triple, builtin: nearestBuiltinTarget(triple) }
        : await commandToolchain(
            command.compiler,
            command.directory,
            triple,
            this.context.finder,
            this.notes,
          );
    return new Toolchain(parts, this.notes);
  }

  private async planUnit(
    command: Command,
    common: Origin,
  ): Promise<{ unit: PlannedUnit; answer: Answer; triple: string }> {
    const { directory, language, spelling } = command;
    const { toolchain, keepsMachineOptions, sameCompiler } = await this.route(command, common);
    let options = keepsMachineOptions ? command.options : retarget(command.options, directory, this.notes);
    // Only the compiler that the command was written for is known to take `--target`.
    if (!sameCompiler && hasTarget(command)) options = options.filter(({ name }) => name !== '--target');
    if (this.added.length > 0) options = options.concat(this.added);
    for (const option of options) {
      if (!isWithheld(option)) continue;
      this.notes.gather(
        'given to no compiler, as they can load code or write files',
        spellOption(option).join(' '),
        'if one of them defines macros, give the target a saved dump in cppgraph.config.json',
      );
    }
    const answer = await toolchain.answer(language, forwardedArguments(options, directory, language));
    const source = /^[-@]/.test(spelling) ? `./${spelling}` : spelling;
    const unit: PlannedUnit = {
      target: this.choice.name,
      file: command.file,
      command: command.text,
      options: unitOptions(spelling, directory, options, answer.profile),
      profile: answer.profile,
      reference: answer.command?.concat(unitArguments(options, sameCompiler), '-x', language, source) ?? null,
    };
    return { unit, answer, triple: toolchain.parts.triple };
  }
}

function hasTarget(command: Command): boolean {
  return command.options.some(({ name }) => name === '--target');
}

/** The first item with the key that most items have. */
export function mostCommon<T>(items: readonly T[], keyOf: (item: T) => string): T {
  const counts = new Map<string, { item: T; count: number }>();
  for (const item of items) {
    const seen = counts.get(keyOf(item));
    if (seen) seen.count++;
    else counts.set(keyOf(item), { item, count: 1 });
  }
  return [...counts.values()].reduce((best, next) => (next.count > best.count ? next : best)).item;
}

/** An entry is a repeat if it has the words of an earlier one, and they mean the same. */
function withoutRepeats(units: PlannedUnit[]): PlannedUnit[] {
  const builds = new Map<string, number>();
  for (const { file } of units) builds.set(file, (builds.get(file) ?? 0) + 1);
  const configurations = new Set<string>();
  const commands = new Map<string, number>();
  return units.filter((unit) => {
    if (builds.get(unit.file) === 1) return true;
    const configuration = JSON.stringify([
      unit.command,
      unit.file,
      unit.profile.id,
      { ...unit.options, predefinitions: null },
    ]);
    if (configurations.has(configuration)) return false;
    configurations.add(configuration);
    // The same words can mean two builds, in two folders or through a response file.
    const key = `${unit.file}\0${unit.command}`;
    const earlier = commands.get(key) ?? 0;
    commands.set(key, earlier + 1);
    if (earlier > 0) unit.command += ` # build ${earlier + 1}, in ${unit.options.directory}`;
    return true;
  });
}
