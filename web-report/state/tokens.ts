// Colours source text. This is for the eye alone: which names are macros comes from the scan.

export interface Token {
  kind: 'plain' | 'comment' | 'string' | 'number' | 'directive' | 'header' | 'keyword' | 'name';
  text: string;
}

const KEYWORDS = new Set(
  `asm auto bool break case catch char class const constexpr continue default delete do double else enum explicit
  extern false float for friend goto if inline int long namespace new noexcept nullptr operator override private
  protected public register return short signed sizeof static struct switch template this throw true try typedef
  typename union unsigned using virtual void volatile while`.split(/\s+/),
);

const PATTERNS = {
  comment: String.raw`/\*[^]*?(?:\*/|(?![^]))|//(?:\\\n|[^\n])*`,
  directive: String.raw`(?<![^\n])[ \t]*#[ \t]*\w*`,
  header: String.raw`(?=[<"])(?<=#[ \t]*(?:include|include_next|import)[ \t]*)(?:<[^>\n]*>|"[^"\n]*")`,
  string: String.raw`(?:u8|[uUL])?R"(?<fence>[^\s()\\]{0,16})\([^]*?\)\k<fence>"|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'`,
  number: String.raw`\d(?:[\w.]|'\w)*`,
  name: String.raw`[\p{L}_$][\p{L}\p{N}_$]*`,
};
const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const TOKEN = new RegExp(KINDS.map((kind) => `(?<${kind}>${PATTERNS[kind]})`).join('|'), 'gu');

/** The tokens of each line, from line 1 at index 0. */
export function tokenise(text: string): Token[][] {
  const lines: Token[][] = [[]];
  const add = (kind: Token['kind'], piece: string): void => {
    piece.split('\n').forEach((part, index) => {
      if (index > 0) lines.push([]);
      if (part !== '') lines[lines.length - 1].push({ kind, text: part });
    });
  };
  let done = 0;
  for (const { 0: piece, index, groups } of text.matchAll(TOKEN)) {
    add('plain', text.slice(done, index));
    const kind = KINDS.find((each) => groups?.[each] !== undefined) ?? 'plain';
    add(kind === 'name' && KEYWORDS.has(piece) ? 'keyword' : kind, piece);
    done = index + piece.length;
  }
  add('plain', text.slice(done));
  return text.endsWith('\n') ? lines.slice(0, -1) : lines;
}
