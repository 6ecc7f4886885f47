// What a definition expands to in one unit. The unit may define a name in its body in several ways, at different
// points, so the body is expanded with each choice.

import { getOrAdd } from '../../base/maps.js';
import type { MacroDefinition } from '../facts/macros.js';
import type { Scope, Target } from '../facts/scope.js';
import type { Expansion, StoredMacroExpander } from './expansion.js';
import type { MacroIndex, Variant } from './macro-index.js';
import { Answers, NO_UNITS, type Sample, type UnitSet } from './samples.js';
import { loadUnitSets } from './unit-sets.js';

/** With more ways to choose than this, the result counts as unknown. */
const MAX_CHOICES = 64;

/** Enough of C's tokens to tell an integer expression from `0xe+1` or `--1`. */
const PLAIN_TOKEN = /(?:[eEpP][+-]|\w)+|<<=?|>>=?|&&|\|\||\+\+|--|->|::|[<>=!]=|\S/g;
const PLAIN_BODY = /^(?!.*%:)(?!.*\b_[_P])[\w ()+*/%<>=!&|^~?:-]*$/;

/** By name, the definition that is in force; null after an `#undef`. */
type Choice = Map<string, MacroDefinition | null>;

export interface Result extends Pick<Expansion, 'tokens' | 'text'> {
  /** It is what the body gives once some macro in it has been undefined. */
  readonly isAfterUndef?: boolean;
}

export class Choices {
  private readonly results = new Map<MacroDefinition, Answers<Result[]>>();

  constructor(
    private readonly scope: Scope,
    private readonly macros: MacroIndex,
    private readonly expander: StoredMacroExpander,
  ) {}

  /** Most bodies name no macro. They are the same in every unit, and need no preprocessor. */
  plainResult({ body, mentions }: MacroDefinition): Result | null {
    const isPlain = PLAIN_BODY.test(body) && mentions.every((name) => this.macros.named(name).length === 0);
    return isPlain ? { tokens: body.match(PLAIN_TOKEN) ?? [], text: body } : null;
  }

  resultsIn(definition: MacroDefinition, target: Target, sample: Sample): Result[] {
    return getOrAdd(this.results, definition, () => new Answers()).get(sample, (own) => {
      const plain = this.plainResult(definition);
      return plain === null ? this.tryAll(definition, target, own) : [plain];
    });
  }

  private tryAll(definition: MacroDefinition, target: Target, sample: Sample): Result[] {
    const sets = this.scope.get(loadUnitSets);
    // What an incomplete unit lacks may have defined a name as any other unit does.
    const isOpen = !sample.isIn(sets.complete) && sample.isIn(sets.ofTarget(target));
    const sources = isOpen ? sets.ofTarget(target) : sample.unit;
    const isHad = ({ units }: Variant): boolean =>
      isOpen ? (units & sources) !== NO_UNITS : sample.isIn(units);
    const results: Result[] = [];
    const pending: Choice[] = [new Map([[definition.name, definition]])];
    for (let choice = pending.pop(); choice !== undefined; choice = pending.pop()) {
      if (results.length === MAX_CHOICES) return [{ tokens: null, text: null }];
      const { tokens, text, expanded, pasted, inForce } = this.expand(definition.name, choice, sources);
      results.push({ tokens, text, isAfterUndef: [...choice.values()].includes(null) });
      // Each open choice that mattered took its first variant. The others remain to be tried.
      const met = [...expanded].flatMap((name) => inForce.get(name)?.mentions ?? []);
      for (const key of new Set([...met, ...pasted])) {
        const variants = this.macros.variantsOf(key).filter(isHad);
        if (variants.length === 0) continue;
        const [first, ...others] = variants.map((variant) => variant.definition);
        const matters = expanded.has(first.name) || others.some(({ params }) => !params !== !first.params);
        if (choice.has(first.name) || !matters) continue;
        const mayBeGone = variants.every(({ undefinedIn }) => sample.isIn(undefinedIn));
        for (const other of mayBeGone ? [...others, null] : others)
          pending.push(new Map(choice).set(first.name, other));
        choice.set(first.name, first);
      }
    }
    return results;
  }

  /** Puts in force all that the choice mentions, and goes again whenever `##` makes the name of another macro. */
  private expand(name: string, choice: Choice, sources: UnitSet): Expansion & { inForce: Choice } {
    const inForce = new Map(choice);
    const isHad = ({ units }: Variant): boolean => (units & sources) !== NO_UNITS;
    const add = (key: number | string): void => {
      const first = this.macros.variantsOf(key).find(isHad)?.definition;
      if (first !== undefined && !inForce.has(first.name)) inForce.set(first.name, first);
    };
    for (;;) {
      for (const definition of inForce.values()) definition?.mentions.forEach(add);
      const { size } = inForce;
      const expansion = this.expander.expand(
        name,
        [...inForce.values()].flatMap((one) => one ?? []),
      );
      expansion.pasted.forEach(add);
      if (inForce.size === size) return { ...expansion, inForce };
    }
  }
}
