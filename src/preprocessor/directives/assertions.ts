// GCC's assertions: `#assert cpu(arm)`, `#unassert cpu`, `#if #cpu(arm)`.

import { getOrAdd } from '../../base/maps.js';
import { Scope } from '../listener.js';
import type { Preprocessor } from '../preprocessor.js';
import { Known } from '../spellings.js';
import { END, isName, isPunctuator, type Token } from '../token.js';
import { expectEnd, spell } from './operands.js';

interface Assertion {
  predicate: string;
  answer: string | null;
}

export class Assertions {
  private readonly answers = new Map<string, Set<string>>();

  /** @param predefined each as `cpu=x86_64` */
  constructor(predefined: readonly string[]) {
    for (const text of predefined) {
      const [predicate, answer] = text.split('=');
      this.answersTo(predicate).add(answer);
    }
  }

  answersTo(predicate: string): Set<string> {
    return getOrAdd(this.answers, predicate, () => new Set());
  }
}

export function runAssert(unit: Preprocessor, adds: boolean): void {
  const assertion = readAssertion(unit);
  if (assertion === null) return;
  const answers = unit.assertions.answersTo(assertion.predicate);
  const { answer } = assertion;
  unit.listener.unrepeatable();
  if (answer === null && adds) unit.report.here('invalid-assertion');
  else if (answer === null) answers.clear();
  else if (!adds) answers.delete(answer);
  else if (answers.has(answer)) unit.report.here('re-asserted', assertion.predicate);
  else answers.add(answer);
  expectEnd(unit, adds ? 'assert' : 'unassert');
}

/** The `#` has been read. Without an answer, it asks whether the predicate has any. */
export function testAssertion(unit: Preprocessor, isEvaluated: boolean): boolean {
  if (isEvaluated) unit.report.here(unit.warnings.pedantic ? 'assertion-extension' : 'assertion-deprecated');
  const assertion = readAssertion(unit);
  if (assertion === null) return false;
  const { predicate, answer } = assertion;
  const holds = unit.observe(Scope.Unit, ({ assertions }) => {
    const answers = assertions.answersTo(predicate);
    return Number(answer === null ? answers.size > 0 : answers.has(answer));
  });
  return holds === 1;
}

function readAssertion(unit: Preprocessor): Assertion | null {
  const { expander } = unit;
  const name = expander.nextSolid(false);
  if (isName(name)) {
    const predicate = unit.workspace.spellings.textOf(name);
    if (!expander.takeOpenParen()) return { predicate, answer: null };
    const answer: Token[] = [];
    let token = expander.nextSolid(false);
    for (; token !== END && !isPunctuator(token, Known.CloseParen); token = expander.nextSolid(false))
      answer.push(token);
    if (token !== END && answer.length > 0) return { predicate, answer: spell(unit, answer) };
  }
  unit.report.here('invalid-assertion');
  return null;
}
