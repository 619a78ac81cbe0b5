/** Names as they are used: `uint8_t`, `Logger::kSlots`, `std::array<float, 3>`. */
import { quoted } from '../../messages/wording';
import type { Token } from '../lexer';
import { attempt, fail, Problem } from '../problem';
import { typeOrSizeless } from '../types';
import { angleGroup } from './outline';
import { assume, type Name, type Parser } from './parser';
import { type Binding, Scope, type TemplateArgument } from './scope';
import { ATTRIBUTE_WORDS, BASIC_WORDS, QUALIFIERS, TAG_WORDS } from './words';

/** Where a type is expected, a `<` after a name that is not known starts template arguments, and is no comparison. */
export function readName(parser: Parser, isType: boolean): Name {
  const { cursor, scope, readNames } = parser;
  const start = cursor.index;
  const earlier = readNames.get(start);
  if (earlier?.scope === scope) {
    cursor.index = earlier.end;
    return earlier.name;
  }
  let owner: Name['owner'] = cursor.accept('::') ? scope.file : undefined;
  let unknown: Token | undefined;
  let hasArguments = false;
  for (;;) {
    cursor.accept('template');
    const token = cursor.expectWord();
    let binding = bindingOf(parser, token.text, owner);
    if (!binding) unknown ??= token;
    assume(parser, binding?.assumed);
    if (cursor.is('<') && (binding ? binding.kind === 'template' : isType)) {
      const given = cursor.nested(() => readArguments(parser));
      const template = binding?.kind === 'template' ? binding.template : undefined;
      binding = template && { kind: 'type', type: typeOrSizeless(() => template.instance(given, token)) };
      hasArguments = true;
    }
    if (!cursor.is('::') || cursor.peek(1).kind !== 'word') {
      const name = { token, binding, owner, unknown };
      if (hasArguments && binding) readNames.set(start, { scope, name, end: cursor.index });
      return name;
    }
    cursor.next();
    owner = scopeNamed(binding) ?? null;
  }
}

function bindingOf({ cursor, scope }: Parser, name: string, owner: Name['owner']): Binding | undefined {
  if (owner === null) return undefined;
  const search = (pick: (inner: Scope) => Binding | undefined): Binding | undefined =>
    owner && owner !== scope.file ? owner.within(pick) : (owner ?? scope).visible(pick);
  const binding = search((inner) => inner.own(name));
  if (binding?.kind !== 'type' || !cursor.is('<')) return binding;
  // Inside a class template, its bare name is the instance, and its name with arguments is the template.
  const template = search((inner) => (inner.names.get(name)?.kind === 'template' ? inner.names.get(name) : undefined));
  return template ?? binding;
}

export function scopeNamed(binding: Binding | undefined): Scope | undefined {
  if (binding?.kind === 'namespace') return binding.scope;
  return binding?.kind === 'type' ? Scope.of(binding.type) : undefined;
}

/** An argument that is not understood spoils only what uses it. */
function readArguments(parser: Parser): TemplateArgument[] {
  const { cursor } = parser;
  const group = angleGroup(cursor, cursor.index) ?? fail(cursor.peek(), 'This "<" is never closed.');
  const given = group.parts.map(({ from, to }) => {
    cursor.index = from;
    return readArgument(parser, to);
  });
  cursor.index = group.next;
  return given;
}

/** Reads a template's argument, or the default of its parameter, which must reach to the token at `end`. */
export function readArgument(parser: Parser, end: number): TemplateArgument {
  const { cursor } = parser;
  return attempt(() => {
    const argument = startsTypeName(parser, 0) ? parser.readTypeName() : parser.readInteger(true);
    return cursor.index === end ? argument : cursor.unexpected('"," or ">"');
  });
}

export function startsType(parser: Parser, ahead: number): boolean {
  return afterTypeWord(parser, ahead) !== undefined;
}

/** Does what `startsType` does, but is false for a conversion such as `uint8_t(3)`, which starts an expression. */
export function startsTypeName(parser: Parser, ahead: number): boolean {
  const { cursor } = parser;
  const after = afterTypeWord(parser, ahead);
  if (after === undefined) return false;
  const { text } = cursor.peek(ahead);
  if (ATTRIBUTE_WORDS.has(text) || TYPE_OPERATORS.has(text) || TAG_WORDS.has(text)) return true;
  return cursor.at(after).text !== '{' && (cursor.at(after).text !== '(' || cursor.at(after + 1).text === '*');
}

export const TYPE_OPERATORS = new Set(['decltype', 'typeof', '__typeof', '__typeof__']);

/** The index past the keyword or the name with which a type starts there, if one does. */
function afterTypeWord(parser: Parser, ahead: number): number | undefined {
  const { cursor } = parser;
  const { kind, text } = cursor.peek(ahead);
  const start = cursor.index;
  const keywords = [TAG_WORDS, QUALIFIERS, BASIC_WORDS, ATTRIBUTE_WORDS, TYPE_OPERATORS];
  if (keywords.some((set) => set.has(text))) return start + ahead + 1;
  if (kind !== 'word' && text !== '::') return undefined;
  cursor.index += ahead;
  const name = attempt(() => readName(parser, false));
  const after = cursor.index;
  cursor.index = start;
  return !(name instanceof Problem) && name.binding?.kind === 'type' ? after : undefined;
}

export function unknownWord(parser: Parser, word: Token): Problem {
  const advice = missingHint(parser) || ' Add its typedef or #define above.';
  return new Problem(word, `${quoted(word.text)} is not a known type or macro.${advice}`, word.text);
}

/** Why a name that stands where a type should is none. */
export function notAType(parser: Parser, { token, binding, owner, unknown }: Name): Problem {
  if (binding?.kind === 'template') return new Problem(token, `The template ${quoted(token.text)} needs arguments.`);
  if (token.text === 'String' && parser.build.arduino) {
    return new Problem(token, 'A String holds only the address of its text, so the text is not in the struct.');
  }
  if (!owner?.path.startsWith('std::')) return unknownWord(parser, unknown ?? token);
  const name = quoted(owner.path + token.text);
  return new Problem(
    token,
    `The layout of ${name} is not known. Most such classes keep their data outside the struct.`,
  );
}

export function missingHint({ header }: Parser): string {
  const [first, second] = header.missingIncludes;
  if (first === undefined) return '';
  const where = second === undefined ? quoted(first) : `${quoted(first)} or another include`;
  return ` It may come from ${where}, which could not be read.`;
}
