/** The named numbers of a header, which a tag's values go by. */
import { BytegridError } from '../../messages/errors';
import { didYouMean, quoted } from '../../messages/wording';
import { type Dialect, type Integer, readConstant } from '../constant';
import { TokenCursor } from '../token-cursor';
import type { Header } from '../header';
import { type Token, tokensOf } from '../lexer';
import { attempt, fail, Problem, type SourceText } from '../problem';
import type { Tagged } from '../types';

export interface Constant {
  readonly name: string;
  readonly value: bigint;
  /** The enum that the constant belongs to. */
  readonly family?: Tagged;
}

const MOST_MACROS = 3000;
const LONGEST_VALUE = 16;

/** The enumerators, constants and plain macros that are defined in these files. */
export function constantsIn(header: Header, sources: ReadonlySet<SourceText>): Constant[] {
  const declared = header.findings.constants.filter(({ name }) => sources.has(name.source));
  const macros = [...header.preprocessed.macros.defined].filter(
    ([, macro]) =>
      macro &&
      !macro.parameters &&
      macro.body.length <= LONGEST_VALUE &&
      macro.body[0]?.to > 0 &&
      sources.has(macro.body[0].source),
  );
  return [
    ...declared.map(({ name, value, family }) => ({ name: name.text, value, family })),
    ...macros.slice(0, MOST_MACROS).flatMap(([name]) => {
      const value = evaluate(header, name);
      return value === undefined ? [] : [{ name, value }];
    }),
  ];
}

/** The value of what a user typed for a tag: a number, a character in quotes, or a constant of the header. */
export function valueOf(header: Header, text: string, family: Tagged | undefined): bigint {
  const own = header.findings.constants.find((each) => family && each.family === family && each.name.text === text);
  const value = own?.value ?? evaluate(header, text);
  if (value !== undefined) return value;
  const known = header.findings.constants.map(({ name }) => name.text);
  const advice = didYouMean(text, known) || (text.length === 1 ? ` Write a character in quotes, as in '${text}'.` : '');
  throw new BytegridError('usage', `${quoted(text)} is not a number, nor one constant of the header.${advice}`);
}

function evaluate({ preprocessed, findings, build }: Header, text: string): bigint | undefined {
  const place = { source: preprocessed.source, from: 0, to: 0 };
  const cursor = new TokenCursor(preprocessed.macros.expandAll(tokensOf(text, place)), place);
  const named = (word: Token, owner: string | undefined): bigint => {
    const values = findings.constants
      .filter(({ name, family }) => name.text === word.text && (owner === undefined || !family || family.tag === owner))
      .map(({ value }) => value);
    return values.length > 0 && values.every((value) => value === values[0])
      ? values[0]
      : fail(word, 'Not one constant.');
  };
  const word = (): Integer => {
    let owner: string | undefined;
    let name = cursor.next();
    while (cursor.accept('::')) [owner, name] = [name.text, cursor.next()];
    return { value: named(name, owner), bits: 64, signed: true };
  };
  // A cast to a type such as `uint8_t` changes no value that a tag of that type can hold.
  const cast: Dialect['cast'] = () => {
    if (!cursor.is('(') || !/^u?int\d+_t$/.test(cursor.peek(1).text) || !cursor.is(')', 2)) return undefined;
    cursor.index += 3;
    return (operand) => operand;
  };
  const { signedChar } = build.target;
  const result = attempt(() => readConstant(cursor, { intBits: 64, longBits: 64, signedChar, word, cast }));
  return result instanceof Problem || cursor.peek().kind !== 'end' ? undefined : result.value;
}
