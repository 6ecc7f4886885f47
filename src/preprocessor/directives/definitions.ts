// `#define` and `#undef`.

import type { Directive } from '../lexing/directive.js';
import { UseKind } from '../listener.js';
import type { Definition } from '../macros/definition.js';
import type { ParsedDefinition } from '../macros/definition-parser.js';
import type { Preprocessor } from '../preprocessor.js';
import { Known } from '../spellings.js';
import type { Location, Spelling } from '../token.js';
import { expectEnd, readMacroName } from './operands.js';
import { remarkOnLiterals } from './portability.js';

export function runDefine(unit: Preprocessor, directive: Directive): void {
  const name = readMacroName(unit, 'define', true);
  if (name === 0) return;
  const { workspace, reader, report } = unit;
  const { file } = reader.frame;
  const { at } = unit.expander;
  const { definition, notes } = parsedOnce(unit, directive, name);
  for (const { code, offset, args } of notes) report.inFile(file, offset, code, args);
  if (name === Known.VaArgs || name === Known.VaOpt)
    report.at(at, 'misplaced-va-args', workspace.spellings.text(name));
  reader.checkRestForPoison();
  if (definition === null) return;
  if (unit.warnings.traditional) remarkOnLiterals(unit, definition);

  const previous = workspace.macros.replace(name, definition);
  if (previous !== null) {
    retire(unit, previous);
    checkRedefinition(unit, previous, definition, at);
  }
  if (file.isMain) {
    definition.used = false;
    unit.mainFileMacros.push(definition);
  }
  unit.listener.defined(definition);
}

function parsedOnce(
  { workspace, reader }: Preprocessor,
  directive: Directive,
  name: Spelling,
): ParsedDefinition {
  const { file, isSystem } = reader.frame;
  if (!isSystem || file.isMain) {
    directive.definition ??= workspace.parseDefinition(file, directive, name);
    return directive.definition;
  }
  if (directive.systemDefinition === null) {
    directive.systemDefinition = workspace.parseDefinition(file, directive, name);
    const { definition } = directive.systemDefinition;
    if (definition !== null) definition.isInSystemHeader = true;
  }
  return directive.systemDefinition;
}

export function runUndef(unit: Preprocessor): void {
  const name = readMacroName(unit, 'undef', true);
  if (name === 0) return;
  const previous = unit.workspace.macros.replace(name, null);
  unit.expander.reportUse(UseKind.Undef, name, previous, unit.expander.at);
  if (previous !== null) {
    const text = unit.workspace.spellings.text(name);
    if (isReserved(previous, text)) unit.report.here('reserved-undefined', text);
    else if (previous.builtin !== null) unit.report.here('builtin-undefined', text);
    retire(unit, previous);
  }
  expectEnd(unit, 'undef');
}

/** A definition goes out of force, or the unit ends. */
export function retire(unit: Preprocessor, definition: Definition): void {
  const { text } = definition;
  if (text === null || !text.file.isMain || definition.used) return;
  unit.listener.unusedMacro(definition);
  const name = unit.workspace.spellings.text(definition.name);
  unit.report.inFile(text.file, text.file.offsets[text.directive.start + 2], 'unused-macro', [name]);
}

function checkRedefinition(
  unit: Preprocessor,
  previous: Definition,
  definition: Definition,
  at: Location,
): void {
  const name = unit.workspace.spellings.text(definition.name);
  const isSame = previous.isSameAs(definition);
  if (!isSame) unit.listener.redefined(definition, previous);
  if (isReserved(previous, name)) unit.report.at(at, 'redefined', name, '');
  else if (previous.builtin !== null) unit.report.at(at, 'builtin-redefined', name);
  else if (!isSame) {
    const { spellings } = unit.workspace;
    const parameters = previous.parameterTexts(spellings);
    const was = `${name}${parameters === null ? '' : `(${parameters.join(', ')})`} ${previous.bodyText(spellings)}`;
    unit.report.at(at, 'redefined', name, `; it was: ${was.length > 100 ? `${was.slice(0, 100)}...` : was}`);
  }
}

/** Any change to one of these earns a warning, even to the same body. */
function isReserved(definition: Definition, name: string): boolean {
  if (definition.builtin !== null) return !definition.builtin.mayBeRedefined;
  return name.startsWith('__STDC_') && !/^__STDC_(FORMAT|LIMIT|CONSTANT)_MACROS$/.test(name);
}
