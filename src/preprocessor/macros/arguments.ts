import { IntList } from '../../base/int-list.js';
import { TokenList } from '../token-list.js';

/** The arguments of one call. One object for each depth of nesting is used again and again. */
export class Arguments {
  /** Argument `i` as written is `written` from `bounds[i]` up to `bounds[i + 1]`. */
  readonly written = new TokenList();
  readonly bounds = new IntList();
  /** Argument `i` expanded is `expanded` from `expandedStarts[i]` up to `expandedEnds[i]`. */
  readonly expanded = new TokenList();
  readonly expandedStarts = new IntList();
  readonly expandedEnds = new IntList();
  /** The variable arguments are left out, as opposed to empty: `, ## __VA_ARGS__` drops its comma. */
  variadicAbsent = false;

  clear(): void {
    this.written.length = 0;
    this.expanded.length = 0;
    this.bounds.clear();
    this.bounds.push(0);
  }

  get count(): number {
    return this.bounds.length - 1;
  }
}
