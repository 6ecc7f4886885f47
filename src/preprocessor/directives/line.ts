// `#line` and line markers, which change what `__LINE__`, `__FILE__` and diagnostics say.

import { stringText } from '../conditions/literals.js';
import { type Directive, DirectiveKind } from '../lexing/directive.js';
import type { Preprocessor } from '../preprocessor.js';
import { END, Kind, kindOf } from '../token.js';
import { expectEnd } from './operands.js';

export function runLine(unit: Preprocessor, directive: Directive): void {
  const { expander, report, reader, dialect, workspace } = unit;
  const { frame } = reader;
  const isMarker = directive.kind === DirectiveKind.LineMarker;
  if (isMarker) {
    report.at(frame.base + directive.start + 1, 'line-marker-extension');
    frame.position--;
  }
  const numberToken = expander.nextSolid();
  const digits = workspace.spellings.textOf(numberToken);
  if (kindOf(numberToken) !== Kind.Number || !/^\d+('\d+)*$/.test(digits)) {
    report.here('line-number', digits);
    return;
  }
  const written = BigInt(digits.replaceAll("'", ''));
  const isUnportable =
    unit.warnings.pedantic && (written === 0n || written > (dialect.c99 ? 2147483647n : 32767n));
  if (!isMarker && (isUnportable || written >> 32n !== 0n)) report.here('line-range');

  const pathToken = expander.nextSolid();
  const path = pathToken === END ? frame.presumedPath : stringText(unit, pathToken);
  if (path === null) {
    report.here('line-file', workspace.spellings.textOf(pathToken));
    return;
  }
  const flags = isMarker && pathToken !== END ? readMarkerFlags(unit) : null;
  expectEnd(unit, 'line', !isMarker);
  if (flags !== null) frame.isSystem = flags.includes(3);

  const fromLine = frame.file.lineOf(directive.end) + 1;
  const shift = Number(BigInt.asUintN(32, written)) - fromLine;
  const step = flags?.find((flag) => flag <= 2) ?? 0;
  frame.relabelling = { path, fromLine, shift, step, earlier: frame.relabelling };
  unit.listener.unrepeatable();
  unit.listener.relabelled(frame);
}

/** In order: 1 or 2, then 3, then 4 after 3. */
function readMarkerFlags({ expander, report, workspace }: Preprocessor): number[] {
  const flags: number[] = [];
  for (let token = expander.nextUnexpanded(); token !== END; token = expander.nextUnexpanded()) {
    const text = workspace.spellings.textOf(token);
    if (text.length !== 1 || !/^[12]?(34?)?$/.test(flags.join('') + text)) {
      report.here('line-flag', text);
      break;
    }
    flags.push(Number(text));
  }
  return flags;
}
