import { InputError } from '../base/errors.js';
import type { WarningPolicy } from './diagnostics/policy.js';
import { Reporter } from './diagnostics/reporter.js';
import { type Dialect, dialectForSystemHeaders, dialectOf } from './dialect.js';
import { Assertions } from './directives/assertions.js';
import { retire } from './directives/definitions.js';
import { describe, type SourceFile } from './files/file-system.js';
import { absolute, Header } from './files/search-path.js';
import { Frame } from './frame.js';
import { Includer } from './includer.js';
import type { Lexer } from './lexing/lexer.js';
import { UnitStopped } from './limits.js';
import type { Listener, Question, Scope } from './listener.js';
import { BUILTINS } from './macros/builtins.js';
import type { Definition } from './macros/definition.js';
import { Expander } from './macros/expander.js';
import type { FeatureOracle, MacroOption, UnitOptions } from './options.js';
import { Reader } from './reader.js';
import { END, type Spelling } from './token.js';
import type { Workspace } from './workspace.js';

export interface PushedMacro {
  readonly definition: Definition | null;
  readonly used: boolean;
}

/** The preprocessing of one unit. Its parts reach one another through this object. */
export class Preprocessor {
  readonly lexer: Lexer;
  readonly dialect: Dialect;
  readonly systemDialect: Dialect;
  readonly warnings: WarningPolicy;
  readonly report: Reporter;
  readonly reader: Reader;
  readonly includer: Includer;
  readonly expander: Expander;
  readonly assertions: Assertions;
  readonly pushedMacros = new Map<Spelling, PushedMacro[]>();
  readonly mainFileMacros: Definition[] = [];
  /** The next value of `__COUNTER__`. */
  counter = 0;

  /**
   * @param input the main file, where it is not the one that the options name
   * @throws InputError if the main file cannot be read
   */
  constructor(
    readonly workspace: Workspace,
    readonly options: UnitOptions,
    readonly features: FeatureOracle,
    readonly listener: Listener,
    input?: SourceFile,
  ) {
    this.lexer = workspace.lexer(dialectOf(options.language));
    this.dialect = this.lexer.dialect;
    this.systemDialect = workspace.lexer(dialectForSystemHeaders(this.dialect)).dialect;
    this.warnings = workspace.warningPolicy(options.warningFlags, this.dialect);
    this.assertions = new Assertions(options.predefinitions.assertions);
    this.report = new Reporter(this);
    this.includer = new Includer(this);
    this.expander = new Expander(this);
    this.reader = new Reader(this, this.openMain(input), this.preamble());
  }

  /** Reads the unit to its end, or to a limit. The workspace's table then holds its macros. */
  run(): void {
    const { expander, reader, listener } = this;
    this.workspace.macros.clear();
    listener.begin(this);
    try {
      reader.start();
      if (listener.wantsText) this.giveTokens();
      else expander.drain();
    } catch (error) {
      if (!(error instanceof UnitStopped)) throw error;
    } finally {
      expander.abandon();
    }
  }

  /** Asks about anything but macros, in such a way that a replay can ask again. */
  observe<Answer extends string | number>(scope: Scope, question: Question<Answer>): Answer {
    const answer = question(this);
    this.listener.observed(scope, question, answer);
    return answer;
  }

  retireMainFileMacros(): void {
    for (const definition of this.mainFileMacros) {
      if (this.workspace.macros.lookup(definition.name) === definition) retire(this, definition);
    }
  }

  private giveTokens(): void {
    const { expander, reader, listener } = this;
    for (let token = expander.next(); token !== END; token = expander.next()) {
      if (!reader.frame.silent) listener.token(token, expander.at);
    }
  }

  private openMain(input: SourceFile | undefined): Frame {
    const { workspace, options } = this;
    const source = input ?? workspace.files.find(absolute(options.directory, options.file));
    if (source === null) throw new InputError(`cannot read ${options.file}: there is no such file`);
    if (source.size > workspace.limits.fileSize) {
      throw new InputError(
        `${options.file} is larger than the limit fileSize of ${workspace.limits.fileSize}`,
      );
    }
    const header = new Header(source, input?.path ?? options.file, false);
    try {
      return new Frame(workspace.lexMainFile(header, this.dialect), header, null, -1, false);
    } catch (error) {
      throw new InputError(`cannot read ${options.file}: ${describe(error)}`);
    }
  }

  /** In GCC's order. The reader takes the next step whenever it is back in the main file. */
  private *preamble(): Generator<void> {
    const { workspace, options, includer } = this;
    const { macros, featureOperators, implicitInclude } = options.predefinitions;
    for (const name of [...Object.keys(BUILTINS), ...featureOperators]) {
      const definition = workspace.builtin(name);
      workspace.macros.replace(definition.name, definition);
      this.listener.defined(definition);
    }
    yield includer.openVirtual(workspace.virtualHeader('builtin', macros));
    for (const option of options.macros)
      yield includer.openVirtual(workspace.virtualHeader('command-line', asDirective(option)));
    for (const file of options.imacros) yield includer.includeForced(file, true);
    if (implicitInclude !== null) yield includer.includeImplicit(implicitInclude);
    for (const file of options.includes) yield includer.includeForced(file, false);
  }
}

function asDirective({ kind, text }: MacroOption): string {
  // The comment keeps a final backslash from splicing.
  const line = text.split('\n')[0].replace(/\\\s*$/, '\\/**/');
  if (kind === 'undefine') return `#undef ${line}`;
  if (kind === 'define') return `#define ${line.includes('=') ? line.replace('=', ' ') : `${line} 1`}`;
  return `#${line.startsWith('-') ? 'un' : ''}assert ${line.replace(/^-/, '').replace(/=(.*)/, '($1)')}`;
}
