// The nesting of a file's conditionals, which is the same for every unit.

import type { Code, Note } from '../diagnostics/catalogue.js';
import { Known, operatorOf } from '../spellings.js';
import {
  isIdentifier,
  isPunctuator,
  Kind,
  kindOf,
  type Spelling,
  spellingOf,
  type Token,
  tokenAt,
} from '../token.js';
import { type Directive, DirectiveKind, isConditional, opensConditional } from './directive.js';
import type { Lexed } from './lexer.js';

/** Points each conditional at the next of its chain, so that skipping a group is a jump. */
export function linkConditionals({ directives, offsets }: Lexed): Note[] {
  const notes: Note[] = [];
  const note = (code: Code, directive: Directive): void => {
    notes.push({ code, offset: offsets[directive.start + 1], args: [directive.name] });
  };
  const open: { last: Directive; hasElse: boolean }[] = [];
  for (const directive of directives) {
    if (!isConditional(directive.kind)) continue;
    if (opensConditional(directive.kind)) {
      directive.opener = directive;
      open.push({ last: directive, hasElse: false });
      continue;
    }
    const chain = open.at(-1);
    if (chain === undefined) {
      note('unmatched-conditional', directive);
      continue;
    }
    directive.opener = chain.last.opener;
    chain.last.next = directive;
    chain.last = directive;
    if (directive.kind === DirectiveKind.Endif) open.pop();
    else if (chain.hasElse) {
      note('after-else', directive);
      note('group-after-else', directive.opener ?? directive);
    }
    chain.hasElse ||= directive.kind === DirectiveKind.Else;
  }
  for (const { last } of open) note('unterminated-conditional', last.opener ?? last);
  return notes;
}

/** The `X` of a file that is nothing but `#ifndef X` or `#if !defined X`, its group, and `#endif`. */
export function findGuard({ directives, tokens }: Lexed): Spelling {
  let first = 0;
  let start = 0;
  for (; directives[first]?.kind === DirectiveKind.Null && directives[first].start === start; first++)
    start += 2;
  const opener = directives[first];
  if (opener?.start !== start || opener.next?.kind !== DirectiveKind.Endif) return 0;
  let end = opener.next.end + 1;
  while (kindOf(tokenAt(tokens, end)) === Kind.Directive && kindOf(tokenAt(tokens, end + 1)) === Kind.End)
    end += 2;
  return end === tokens.length - 1 ? nameTestedAbsent(opener, tokens) : 0;
}

/** The `X` of `#ifndef X`, `#if !defined X` or `#if !defined(X)`; otherwise 0. */
export function nameTestedAbsent(directive: Directive, tokens: Int32Array): Spelling {
  let operands = Array.from(tokens.subarray(directive.start + 2, directive.end)) as Token[];
  if (directive.kind === DirectiveKind.If) {
    if (operatorOf(operands[0]) !== Known.Not || !isIdentifier(operands[1], Known.Defined)) return 0;
    operands = operands.slice(2);
    const [open, name, close] = operands;
    if (
      operands.length === 3 &&
      isPunctuator(open, Known.OpenParen) &&
      isPunctuator(close, Known.CloseParen)
    ) {
      operands = [name];
    }
  } else if (directive.kind !== DirectiveKind.Ifndef) return 0;
  return operands.length === 1 && kindOf(operands[0]) === Kind.Identifier ? spellingOf(operands[0]) : 0;
}
