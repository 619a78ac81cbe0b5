/** The body of a struct or union. */
import { quoted } from '../../layout/wording';
import { commentAfter, type Token } from '../lexer';
import { attempt, fail, orFail, Problem } from '../problem';
import { extentOf, innermost, type Member, resolve } from '../types';
import { readAttributes } from './attributes';
import { readDeclarator } from './declarators';
import { readNumber } from './expressions';
import { declareNames, readAssertionOrAlias } from './names';
import { declarationEnd } from './outline';
import type { Parser, Specifiers } from './parser';
import { isLikelyAttribute, isSpelledLikeMacro, unknownWord } from './words';

/** Reads on after a member that is not understood, since the types declared further on may be used elsewhere. */
export function readMembers(parser: Parser, end: number): Member[] | Problem {
  const { cursor } = parser;
  const members: Member[] = [];
  let problem: Problem | undefined;
  for (cursor.next(); cursor.index < end;) {
    if (/^(?:public|private|protected)$/.test(cursor.peek().text) && cursor.is(':', 1)) cursor.index += 2;
    else if (!cursor.accept(';')) {
      const stop = declarationEnd(cursor, end);
      const result = attempt(() => readMemberDeclaration(parser, members, stop));
      if (result instanceof Problem) problem ??= result;
      cursor.index = stop;
    }
  }
  cursor.index = end + 1;
  return problem ?? members.filter((member) => !isNestedType(member));
}

/** `struct inner { … };` is a member to Microsoft's C compiler. Where a later member uses it, it is C++, and no member. */
function isNestedType({ name, type, place }: Member): boolean {
  return name === undefined && type.kind === 'tagged' && type.place === place && type.usedAs !== undefined;
}

function readMemberDeclaration(parser: Parser, members: Member[], stop: number): void {
  const { cursor, scope } = parser;
  const first = cursor.peek();
  if (first.text === 'virtual') fail(first, 'The layout of a C++ class with virtual functions is not known.');
  if (readAssertionOrAlias(parser) || isSpecialFunction(parser, stop)) return;
  const specifiers = parser.readSpecifiers();
  if (['typedef', 'static', 'friend'].some((word) => specifiers.qualifiers.has(word))) {
    const result = attempt(() => declareNames(parser, specifiers, stop));
    return specifiers.qualifiers.has('typedef') ? orFail(result) : undefined;
  }
  if (cursor.is(';')) return addUnnamed(parser, specifiers, first, members);

  const added: Member[] = [];
  do {
    const { name, type, attributes } = readDeclarator(parser, specifiers);
    // A method takes no room. An unknown macro with arguments looks much like one.
    if (type.kind === 'function' && name && (!specifiers.unknown || /[a-z]/.test(name.text))) {
      if (isSpelledLikeMacro(name)) throw unknownWord(parser, name);
      return;
    }
    const place = name ?? cursor.peek();
    if (specifiers.unknown && type.kind !== 'pointer') throw unknownWord(parser, specifiers.unknown);
    if (name && specifiers.hasBody && isLikelyAttribute(name)) throw unknownWord(parser, name);
    const width = cursor.accept(':') ? readNumber(parser) : undefined;
    readAttributes(parser, attributes);
    orFail(attributes.problem);
    if (!name && width === undefined) cursor.unexpected('a name');
    if (cursor.is('=') || cursor.is('{')) cursor.skipTo([',', ';'], stop);
    if (!cursor.is(',') && !cursor.is(';') && !cursor.is('}')) {
      const suspect = name && cursor.peek().kind === 'word' && scope.typeNamed(cursor.peek().text) === undefined;
      if (suspect && isSpelledLikeMacro(cursor.peek())) throw unknownWord(parser, cursor.peek());
      cursor.unexpected('";"');
    }
    const note = commentAfter(cursor.peek()) ?? commentAfter(cursor.peek(-1));
    const { packed = false, request } = attributes;
    const member = { name: name?.text, place, type, width, packed, request, note };
    checkMember(member);
    added.push(member);
  } while (cursor.accept(','));

  for (const member of added) {
    member.note ??= added[added.length - 1].note;
    const core = innermost(member.type);
    if (core.kind === 'tagged' && core.usedAs !== 'member')
      core.usedAs = member.type.kind === 'array' ? 'array' : 'member';
    members.push(member);
  }
}

/** A C++ constructor, destructor or operator. */
function isSpecialFunction({ cursor, scope }: Parser, stop: number): boolean {
  let index = cursor.index;
  while (/^(?:constexpr|explicit|inline|~)$/.test(cursor.at(index).text)) index++;
  const own = scope.tags.get(cursor.at(index).text);
  if (own?.opened && !own.definition && cursor.at(index + 1).text === '(' && cursor.at(index + 2).text !== '*')
    return true;
  for (; index < stop; index = cursor.after(index)) {
    if (cursor.at(index).text === 'operator' && !/^[;,:]$/.test(cursor.at(index + 1).text)) {
      return cursor.at(index + 1).text !== '[' || cursor.at(index + 3).text === '(';
    }
  }
  return false;
}

/** A declaration with no name: an anonymous struct or union, or only the declaration of a type. */
function addUnnamed(
  parser: Parser,
  { type, attributes, hasBody, unknown }: Specifiers,
  first: Token,
  members: Member[],
): void {
  if (unknown) throw unknownWord(parser, unknown);
  if (type.kind !== 'tagged') return parser.cursor.unexpected('a name');
  if (type.keyword === 'enum' || !type.opened) return;
  const anonymous = hasBody && type.tag === undefined;
  if (!anonymous && parser.target.abi !== 'msvc64') {
    if (hasBody) return;
    fail(first, `Compilers differ on whether this is a member. Give it a name, as in ${quoted('struct base b;')}.`);
  }
  orFail(attributes.problem);
  const place = hasBody && !anonymous ? type.place : first;
  members.push({
    name: undefined,
    place,
    type,
    width: undefined,
    packed: false,
    request: attributes.request?.firm ? attributes.request : undefined,
  });
}

function checkMember({ name, place, type, width, request }: Member): void {
  const { size } = extentOf(type, place);
  if (width === undefined) return;
  const { kind } = resolve(type, place);
  if ((kind !== 'integer' && kind !== 'bool') || size > 8)
    fail(place, 'A bit-field must be an integer of up to 64 bits.');
  if (request || type.kind === 'realigned')
    fail(place, 'Compilers differ on a bit-field with an alignment of its own.');
  const [least, most] = [name === undefined ? 0 : 1, kind === 'bool' ? 1 : size * 8];
  if (width < least || width > most) fail(place, `This bit-field can have ${least} to ${most} bits, not ${width}.`);
}
