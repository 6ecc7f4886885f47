import { readFileSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { Preprocessor, type Severity, Workspace } from '../preprocessor/index.js';
import { configureStandalone, createFeatureOracle } from '../toolchain/index.js';
import { Printer } from './printer.js';

export interface CppOptions {
  cwd?: string;
  /** What stands in for standard input. */
  input?: Uint8Array;
  /** False: built-in profiles only, and no program runs. */
  probe?: boolean;
  onWarning?(message: string): void;
}

export interface CppDiagnostic {
  file: string;
  line: number;
  column: number;
  severity: Severity;
  code: string;
  message: string;
}

export interface CppResult {
  output: Buffer;
  diagnostics: CppDiagnostic[];
}

/** Preprocesses one file, given the arguments of GNU cpp. */
export async function cpp(args: string[], options: CppOptions = {}): Promise<CppResult> {
  const warn = options.onWarning ?? ((): void => {});
  const unit = await configureStandalone({
    args,
    directory: options.cwd ?? process.cwd(),
    probe: options.probe,
    warn,
  });
  if (unit.parsed.unknown.length > 0) throw new InputError(`unknown option ${unit.parsed.unknown[0]}`);
  const workspace = new Workspace();
  const input =
    unit.options.file === '-'
      ? workspace.files.virtual('<stdin>', 'source', Buffer.from(options.input ?? readFileSync(0)))
      : undefined;
  const printer = new Printer();
  new Preprocessor(workspace, unit.options, createFeatureOracle(unit.profile), printer, input).run();
  const diagnostics = printer.diagnostics.map(({ file, offset, frame, severity, code, message }) => {
    const line = file.lineAt(offset);
    return {
      file: frame.presumedPath,
      line: frame.presumedLine(line),
      column: file.columnAt(offset, line),
      severity,
      code,
      message,
    };
  });
  return { output: printer.output.view(), diagnostics };
}
