import { type Assumed, joined, NOTHING } from '../assumption';
import type { Build } from '../build';
import { systemConstants } from '../builtins';
import type { Integer } from '../constant';
import { type Token, tokensOf } from '../lexer';
import type { Problem, SourceText } from '../problem';
import type { SkippedBranch } from './conditionals';
import { DirectiveReader, type Includes, type UnreadInclude } from './directives';
import { Expander, type Macros } from './macros';
import { type Packing, PackingState } from './packing';

/** A header as the parser sees it. The maps are by token index. */
export interface Preprocessed {
  readonly source: SourceText;
  readonly tokens: Token[];
  /** The length of the text and of all its includes. */
  readonly characters: number;
  /** Directives of unknown effect, each at the token that follows it. */
  readonly seams: Map<number, Problem>;
  /** What a token's being there hangs on. */
  readonly assumed: Map<number, Assumed>;
  /** What it hangs on that text was left out just before a token. */
  readonly skipped: Map<number, Assumed>;
  readonly skippedBranches: readonly SkippedBranch[];
  /** What is in force at each brace. */
  readonly packing: Map<number, Packing>;
  readonly constants: ReadonlyMap<string, Integer>;
  /** The macros as they stand after the last line. */
  readonly macros: Macros;
  readonly includes: ReadonlySet<string>;
  readonly unread: readonly UnreadInclude[];
  /** The names of the project's own includes among those. */
  readonly missingIncludes: string[];
  readonly errorLines: string[];
  /** Whether an enum takes only the bytes that its values need. */
  readonly shortEnums: boolean;
}

export function preprocess(source: SourceText, build: Build, includes: Includes = {}): Preprocessed {
  const constants = systemConstants(build.target);
  const state = new PackingState(build.pack);
  const reader = new DirectiveReader(source, build, constants, state, includes);
  const { macros } = reader;
  const expander = new Expander(macros, () => reader.next());
  const tokens: Token[] = [];
  const seams = new Map<number, Problem>();
  const assumed = new Map<number, Assumed>();
  const skipped = new Map<number, Assumed>();
  const packing = new Map<number, Packing>();
  let carried: Problem | undefined;
  for (let token; (token = expander.next());) {
    const { kind, text, doubt } = token;
    if (kind === 'seam' && doubt) seams.set(tokens.length, seams.get(tokens.length) ?? doubt);
    else if (kind === 'blank') carried ??= doubt;
    else if (text === '_Pragma' || text === '__pragma') {
      const operand = readOperand(expander);
      const [first] = operand;
      const pragma =
        first?.kind === 'string' ? tokensOf(first.text.slice(1, -1).replace(/\\(.)/g, '$1'), first) : operand;
      macros.spend(pragma.length, token);
      const expanded = pragma[0]?.text === 'pack' ? [pragma[0], ...macros.expandAll(pragma.slice(1))] : pragma;
      const pragmaDoubt = doubt ?? expanded.find((part) => part.doubt)?.doubt;
      state.apply(expanded, pragmaDoubt, joined(reader.assumed, macros.assumed));
    } else {
      const hangsOn = joined(reader.assumed, macros.assumed);
      if (hangsOn.length > 0) assumed.set(tokens.length, hangsOn);
      if (reader.skipped.length > 0) skipped.set(tokens.length, reader.skipped);
      if (text === '{' || text === '}') packing.set(tokens.length, state.current);
      tokens.push(carried ? { ...token, doubt: carried } : token);
      carried = undefined;
    }
    if (kind === 'seam' || !expander.isIdle) continue;
    macros.assumed = NOTHING;
    if (text !== '_Pragma') reader.skipped = NOTHING;
  }
  const unread = [...reader.unread.values()];
  return {
    source,
    tokens,
    characters: reader.counts.characters,
    seams,
    assumed,
    skipped,
    skippedBranches: reader.skippedBranches,
    packing,
    constants,
    macros,
    includes: reader.includes,
    unread,
    missingIncludes: unread.filter(({ isOwn }) => isOwn).map(({ name }) => name),
    errorLines: reader.errors,
    shortEnums: macros.defined.get('__ARM_SIZEOF_MINIMAL_ENUM')?.body[0]?.text === '1',
  };
}

/** The tokens between the brackets that come next. */
function readOperand(expander: Expander): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (let token; (token = expander.next());) {
    tokens.push(token);
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (depth <= 0) break;
  }
  return tokens.slice(1, -1);
}
