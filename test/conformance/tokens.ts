// A tokeniser for comparing outputs. It shares nothing with the lexer under test.

const TOKEN = new RegExp(
  [
    String.raw`(?:u8|[uUL])?R"([^\s()\\]{0,16})\([^]*?\)\1"\w*`,
    String.raw`(?:u8|[uUL])?"(?:[^"\\\n]|\\.)*"\w*`,
    String.raw`(?:u8|[uUL])?'(?:[^'\\\n]|\\.)*'\w*`,
    String.raw`\.?\d(?:[eEpP][+-]|'\w|[\w.$])*`,
    String.raw`(?:[\w$\x80-\xff]|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8})+`,
    String.raw`\.\.\.|%:%:|<<=|>>=|->\*?|<=>|\+\+|--|<<|>>|&&|\|\||##|::|\.\*|<%|%>|%:|:>|<:(?!:)|[-+*/%&|^<>=!]=`,
    String.raw`[^ \t\n\r\f\v]`,
  ].join('|'),
  'g',
);

/** Takes Latin-1 text, so that every byte counts. GCC prints a name's non-ASCII letters as escapes. */
export function tokenise(text: string): string[] {
  const tokens = text.match(TOKEN) ?? [];
  return /\\[uU]/.test(text) ? tokens.map(unescapeName) : tokens;
}

function unescapeName(token: string) {
  if (/["']/.test(token)) return token;
  return token.replace(/\\u(\w{4})|\\U(\w{8})/g, (written, short, long) => {
    const codePoint = Number.parseInt(short ?? long, 16);
    return codePoint > 0x10ffff ? written : Buffer.from(String.fromCodePoint(codePoint)).toString('latin1');
  });
}

/** Where two lists of tokens first differ, with a little of each around it; or null. */
export function firstDifference(expected: string[], actual: string[]) {
  let index = 0;
  while (index < expected.length && expected[index] === actual[index]) index++;
  if (index === expected.length && index === actual.length) return null;
  const around = (tokens) => tokens.slice(Math.max(0, index - 8), index + 6).join(' ');
  return `at token ${index}\n    compiler: ${around(expected)}\n    cppgraph: ${around(actual)}`;
}
