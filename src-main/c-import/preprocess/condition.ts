/** Evaluates the expression of an `#if` or `#elif`. */
import { quoted } from '../../messages/wording';
import { joined } from '../assumption';
import { type Integer, integer, readConstant } from '../constant';
import { TokenCursor } from '../token-cursor';
import { spelling, type Token } from '../lexer';
import { attempt, fail, type Problem } from '../problem';
import { Expander, type Macros } from './macros';

export interface ConditionContext {
  readonly macros: Macros;
  readonly constants: ReadonlyMap<string, Integer>;
  readonly signedChar: boolean;
  /** Hears of each name that the test took as not defined, though no `#undef` said so. */
  assume(name: Token): void;
  /** Answers `__has_include`, whose operand is given as it is written. */
  hasInclude(operand: string, place: Token): boolean;
}

/** Whether the test of an `#if`, `#ifdef` or one of their kin holds, or why that cannot be told. */
export function evaluateCondition(directive: Token, rest: Token[], context: ConditionContext): boolean | Problem {
  return attempt(() => {
    if (directive.text.endsWith('def')) {
      return isDefined(rest[0], directive, context) !== directive.text.endsWith('ndef');
    }
    const { tokens, asked } = expand(rest, context.macros);
    const cursor = new TokenCursor(tokens, directive);
    const word = (live: boolean): Integer => {
      const name = cursor.next();
      if (name.text === 'defined') return integer(BigInt(live && isDefined(asked.get(name), name, context)), 64, true);
      if (cursor.is('(')) return featureTest(name, cursor, live, context);
      const known = context.constants.get(name.text);
      if (live && !known && !context.macros.defined.has(name.text)) context.assume(name);
      return integer(known?.value ?? 0n, 64, !known || known.signed || known.bits < 32);
    };
    const { value } = readConstant(cursor, { intBits: 64, longBits: 64, signedChar: context.signedChar, word });
    if (cursor.peek().kind !== 'end') cursor.unexpected('the end of the line');
    return value !== 0n;
  });
}

/** The name that each `defined` asks about is taken out of the tokens, since it must not be expanded. */
function expand(line: Token[], macros: Macros): { tokens: Token[]; asked: Map<Token, Token | undefined> } {
  const expander = Expander.over(macros, line);
  const tokens: Token[] = [];
  const asked = new Map<Token, Token | undefined>();
  // All is read before anything fails, so that no macro is left half expanded.
  for (let token; (token = expander.next()); tokens.push(token)) {
    if (token.text !== 'defined') continue;
    let name = expander.nextUnexpanded();
    if (name?.text === '(') {
      name = expander.nextUnexpanded();
      if (expander.nextUnexpanded()?.text !== ')') name = undefined;
    }
    asked.set(token, name);
  }
  for (const { doubt } of tokens) if (doubt) throw doubt;
  return { tokens, asked };
}

function isDefined(name: Token | undefined, after: Token, context: ConditionContext): boolean {
  if (name?.kind !== 'word') fail(after, `Expected a name after ${quoted(after.text)}.`);
  const macro = context.macros.defined.get(name.text);
  if (macro?.doubt) throw macro.doubt;
  if (macro === undefined) context.assume(name);
  context.macros.assumed = joined(context.macros.assumed, macro?.assumed);
  return Boolean(macro) || name.text === '__has_attribute' || name.text === '__has_include';
}

/** Headers ask `__has_attribute(packed)` before they use it. No other answer bears on a layout. */
function featureTest(name: Token, cursor: TokenCursor, live: boolean, context: ConditionContext): Integer {
  const start = cursor.index;
  const subject = cursor.peek(1).text;
  if (live && !name.text.startsWith('__has_')) {
    fail(name, `${quoted(name.text)} is not defined, so it is not known which branch of this #if applies.`);
  }
  cursor.skipGroup();
  if (name.text === '__has_include') {
    const operand = spelling(cursor.tokens.slice(start + 1, cursor.index - 1));
    return integer(BigInt(live && context.hasInclude(operand, name)), 64, true);
  }
  return integer(BigInt(/^_*(packed|aligned)_*$/.test(subject)), 64, true);
}
