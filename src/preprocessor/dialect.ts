import type { LanguageOptions } from './options.js';

/** The rules that follow from the language and its standard. A lexed file serves one dialect. */
export interface Dialect {
  /** Equal for equal dialects. */
  readonly key: string;
  readonly cplusplus: boolean;
  readonly objectiveC: boolean;
  readonly assembler: boolean;
  readonly strict: boolean;
  /** C99 or C++11 and later: variadic macros, empty arguments, `long long`. */
  readonly c99: boolean;
  readonly standard: number;
  readonly trigraphs: boolean;
  readonly digraphs: boolean;
  /** `limited` is ISO C90, where `//` opens no comment in a directive or before `*`. */
  readonly lineComments: 'standard' | 'extension' | 'limited';
  readonly dollars: boolean;
  readonly extendedIdentifiers: boolean;
  /** `0x1p+3` is one number. */
  readonly hexFloats: boolean;
  readonly digitSeparators: boolean;
  readonly binaryConstants: boolean;
  readonly unicodeLiterals: boolean;
  readonly utf8Characters: boolean;
  readonly rawStrings: boolean;
  readonly userLiterals: boolean;
  readonly operatorNames: boolean;
  readonly scope: boolean;
  readonly spaceship: boolean;
  /** `__VA_OPT__` works everywhere; without this, `-pedantic` remarks on it. */
  readonly vaOpt: boolean;
  /** `#elifdef` is standard. GNU modes take it regardless. */
  readonly elifdef: boolean;
  readonly inputCharset: string | null;
}

export function dialectOf(options: LanguageOptions): Dialect {
  const { language, standard } = options;
  const assembler = language === 'assembler-with-cpp';
  const cplusplus = language === 'c++' || language === 'objective-c++';
  const strict = options.strict && !assembler;
  const since = (c: number, cxx: number): boolean => !assembler && standard >= (cplusplus ? cxx : c);
  const never = Number.POSITIVE_INFINITY;
  const gnuC99 = !strict && since(1999, never);
  const c90 = !assembler && !cplusplus && standard < 1999;
  return keyed({
    cplusplus,
    objectiveC: language.startsWith('objective'),
    assembler,
    strict,
    c99: since(1999, 2011),
    standard: assembler ? 0 : standard,
    trigraphs: options.trigraphs ?? (strict && !since(never, 2017)),
    digraphs: !assembler && (!strict || since(1994, 1998)),
    lineComments: c90 ? (strict ? 'limited' : 'extension') : 'standard',
    dollars: options.dollarsInIdentifiers ?? !assembler,
    extendedIdentifiers: options.extendedIdentifiers ?? since(1999, 1998),
    hexFloats: !strict || since(1999, 2017),
    digitSeparators: since(2023, 2014),
    binaryConstants: since(2023, 2014),
    unicodeLiterals: gnuC99 || since(2011, 2011),
    utf8Characters: since(2023, 2017),
    rawStrings: gnuC99 || since(never, 2011),
    userLiterals: since(never, 2011),
    operatorNames: cplusplus && (options.operatorNames ?? true),
    scope: !assembler && (!strict || since(2023, 1998)),
    spaceship: since(never, 2020),
    vaOpt: !assembler && (!strict || since(never, 2020)),
    elifdef: since(2023, 2023),
    inputCharset: options.inputCharset ?? null,
  });
}

/** System headers may use `//` in any standard. */
export function dialectForSystemHeaders(dialect: Dialect): Dialect {
  return dialect.lineComments === 'limited' ? keyed({ ...dialect, lineComments: 'standard' }) : dialect;
}

function keyed(rules: Omit<Dialect, 'key'>): Dialect {
  return { ...rules, key: Object.values(rules).join() };
}
