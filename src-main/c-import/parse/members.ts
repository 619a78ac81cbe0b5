/** The body of a struct or union. */
import { quoted } from '../../messages/wording';
import { type Assumed, joined, NOTHING } from '../assumption';
import type { TokenCursor } from '../token-cursor';
import { commentAfter, type Token } from '../lexer';
import { attempt, fail, orFail, Problem } from '../problem';
import { type CType, innermost, type Member, namedMembers, resolve, type Tagged } from '../types';
import { readAttributes } from './attributes';
import { readDeclarator } from './declarators';
import { readNumber } from './expressions';
import { readGuarded } from './guarded';
import { TYPE_OPERATORS, unknownWord } from './lookup';
import { methodAt } from './methods';
import { declareNames, readAssertionOrAlias, readInitialValue } from './names';
import { angleGroup, declarationEnd } from './outline';
import { assume, type Parser, type Specifiers, useExtent } from './parser';
import { readTemplate } from './templates';
import { ATTRIBUTE_WORDS, BASIC_WORDS, isLikelyAttribute, isSpelledLikeMacro, QUALIFIERS } from './words';

export interface Body {
  members: Member[];
  /** The first reason why the struct's layout is not known. */
  problem?: Problem;
  assumed: Assumed;
  /** Whether it has a constructor, a destructor, a copy assignment, an initialiser or data that is not public. */
  nonPod: boolean;
}

/** Reads on after a member that is not understood, since the types declared further on may be used elsewhere. */
export function readMembers(parser: Parser, owner: Tagged, keyword: Token, end: number): Body {
  const { cursor, header } = parser;
  const body: Body = { members: [], assumed: NOTHING, nonPod: false };
  let isPublic = keyword.text !== 'class';
  for (cursor.next(); ;) {
    // What the preprocessor could not read, or left out, between two declarations may have been members.
    body.problem ??= header.seams.get(cursor.index);
    body.assumed = joined(body.assumed, header.skipped.get(cursor.index));
    if (cursor.index >= end) break;
    if (/^(?:public|private|protected)$/.test(cursor.peek().text) && cursor.is(':', 1)) {
      isPublic = cursor.is('public');
      cursor.index += 2;
    } else if (!cursor.accept(';')) {
      const before = body.members.length;
      readDeclaration(parser, owner, body, declarationEnd(cursor, end));
      body.nonPod ||= !isPublic && body.members.length > before;
    }
  }
  cursor.index = end + 1;
  return { ...body, members: body.members.filter((member) => !isNestedType(member)) };
}

/** `struct inner { … };` is a member to Microsoft's C compiler. Where a later member uses it, it is C++, and no member. */
function isNestedType({ name, type, place }: Member): boolean {
  return name === undefined && type.kind === 'tagged' && type.place === place && type.usedAs !== undefined;
}

/**
 * Reads one declaration in a struct. Only one that may take room can spoil the struct, or make it depend on an
 * assumption.
 */
function readDeclaration(parser: Parser, owner: Tagged, body: Body, stop: number): void {
  const { cursor } = parser;
  const start = cursor.index;
  const first = cursor.peek();
  const keywords = keywordsOf(cursor, stop);
  const virtual = keywords.get('virtual');
  if (virtual) body.problem ??= new Problem(virtual, 'The layout of a C++ class with virtual functions is not known.');
  const isRoomless = keywords.size > 0;
  if (first.text === 'template') cursor.index = angleGroup(cursor, start + 1)?.next ?? start;
  const method = isRoomless && first.text !== 'template' ? undefined : methodAt(cursor, stop, owner.tag);
  cursor.index = start;
  body.nonPod ||= Boolean(method?.nonPod);

  if ((method || isRoomless) && startsWithUnknownMacro(parser, owner)) {
    body.assumed = joined(body.assumed, [`${quoted(first.text)} is not defined, and is taken to declare no data.`]);
  }
  if (method) return void (cursor.index = stop);
  const before = body.members.length;
  const { problem, assumed } = readGuarded(parser, stop, (doubt) => {
    if (first.text === 'template') readTemplate(parser, stop, doubt);
    else if (readAssertionOrAlias(parser, doubt)) return;
    else if (isRoomless) declareNames(parser, parser.readSpecifiers(), stop);
    else readDataMembers(parser, body, stop);
  });
  if (!isRoomless) body.problem ??= problem;
  if (body.members.length > before) body.assumed = joined(body.assumed, assumed);
}

/** The words which show that a declaration takes no room. C may use those of C++ as names, as in `char template[8]`. */
function keywordsOf(cursor: TokenCursor, stop: number): Map<string, Token> {
  const keywords = new Map<string, Token>();
  for (let index = cursor.index; index < stop && !/^[{=]$/.test(cursor.at(index).text); index = cursor.after(index)) {
    const token = cursor.at(index);
    const next = cursor.at(index + 1);
    const isFollowed = /^(?:::|~|<)$/.test(next.text) || (next.kind === 'word' && !/^__|^[A-Z_\d]+$/.test(next.text));
    const isCpp = /^(?:template|using|friend|virtual)$/.test(token.text) && (index === cursor.index || isFollowed);
    if (isCpp || /^(?:typedef|static|static_assert|_Static_assert)$/.test(token.text)) keywords.set(token.text, token);
  }
  return keywords;
}

/**
 * An unknown macro at the start of a member is most likely an attribute of the function that follows, but it could
 * stand for members.
 */
function startsWithUnknownMacro({ cursor, scope }: Parser, owner: Tagged): boolean {
  const first = cursor.peek();
  const isKeyword = [QUALIFIERS, ATTRIBUTE_WORDS, BASIC_WORDS, TYPE_OPERATORS].some((set) => set.has(first.text));
  if (first.kind !== 'word' || isKeyword || /^(?:operator|_?static_assert)$/i.test(first.text)) return false;
  return (isSpelledLikeMacro(first) || cursor.is('(', 1)) && first.text !== owner.tag && !scope.find(first.text);
}

function readDataMembers(parser: Parser, body: Body, stop: number): void {
  const { cursor, scope, found } = parser;
  const first = cursor.peek();
  const specifiers = parser.readSpecifiers();
  if (cursor.is(';')) return addUnnamed(parser, specifiers, first, body.members);

  const added: Member[] = [];
  do {
    const { name, type, attributes, isReference } = readDeclarator(parser, specifiers);
    if (type.kind === 'function' && name && (!specifiers.unknown || /[a-z]/.test(name.text))) {
      if (isSpelledLikeMacro(name)) throw unknownWord(parser, name);
      return;
    }
    const place = name ?? cursor.peek();
    if (specifiers.unknown && type.kind !== 'pointer') resolve(specifiers.type, place);
    if (name && specifiers.hasBody && isLikelyAttribute(name)) throw unknownWord(parser, name);
    const width = cursor.accept(':') ? readNumber(parser) : undefined;
    readAttributes(parser, attributes);
    orFail(attributes.problem);
    if (!name && width === undefined) cursor.unexpected('a name');
    const hasInitialiser = cursor.is('=') || cursor.is('{');
    const initial = hasInitialiser ? readInitialiser(parser, type, place, stop) : undefined;
    body.nonPod ||= hasInitialiser || isReference;
    if (!cursor.is(',') && !cursor.is(';') && !cursor.is('}')) {
      const suspect = name && cursor.peek().kind === 'word' && !scope.find(cursor.peek().text);
      if (suspect && isSpelledLikeMacro(cursor.peek())) throw unknownWord(parser, cursor.peek());
      cursor.unexpected('";"');
    }
    const note = commentAfter(cursor.peek()) ?? commentAfter(cursor.peek(-1));
    const { packed = false, request } = attributes;
    const member = { name: name?.text, place, type, width, packed, request, note, initial };
    checkMember(parser, member);
    added.push(member);
    if (name) scope.variables.set(name.text, { type, assumed: parser.current.assumed });
    if (name && specifiers.hasBody && !found.variables.has(specifiers.type)) {
      found.variables.set(specifiers.type, name.text);
    }
  } while (cursor.accept(','));

  for (const member of added) {
    member.note ??= added[added.length - 1].note;
    const core = innermost(member.type);
    if (core.kind === 'tagged' && core.usedAs !== 'member')
      core.usedAs = member.type.kind === 'array' ? 'array' : 'member';
    body.members.push(member);
  }
}

/** The value may tell which message a struct is. The layout does not hang on it. */
function readInitialiser(parser: Parser, type: CType, place: Token, stop: number): bigint | undefined {
  const { cursor, current } = parser;
  const { index } = cursor;
  const { assumed } = current;
  const value = attempt(() => readInitialValue(parser, type, place));
  current.assumed = assumed;
  cursor.index = index;
  while (cursor.index < stop && !cursor.is(',') && !cursor.is(';')) {
    const group = cursor.is('<') && cursor.peek(-1).kind === 'word' ? angleGroup(cursor, cursor.index) : undefined;
    cursor.index = group && /^[({]$|^::$/.test(cursor.at(group.next).text) ? group.next : cursor.after(cursor.index);
  }
  return value instanceof Problem ? undefined : value.value;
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
  if (!anonymous && (parser.target.system !== 'windows' || (hasBody && parser.build.language === 'c++'))) {
    if (hasBody) return;
    fail(first, `Compilers differ on whether this is a member. Give it a name, as in ${quoted('struct base b;')}.`);
  }
  orFail(attributes.problem);
  const place = hasBody && !anonymous ? type.place : first;
  const request = attributes.request?.firm ? attributes.request : undefined;
  members.push({ name: undefined, place, type, width: undefined, packed: false, request });
  assume(parser, type.assumed);
  const inner = type.definition instanceof Problem ? undefined : type.definition;
  for (const member of inner?.kind === 'composite' ? namedMembers(inner) : []) {
    parser.scope.variables.set(member.name, { type: member.type, assumed: parser.current.assumed });
  }
}

function checkMember(parser: Parser, { name, place, type, width, request }: Member): void {
  const { size } = useExtent(parser, type, place);
  if (width === undefined) return;
  const { kind } = resolve(type, place);
  if ((kind !== 'integer' && kind !== 'bool') || size > 8)
    fail(place, 'A bit-field must be an integer of up to 64 bits.');
  if (request || type.kind === 'realigned')
    fail(place, 'Compilers differ on a bit-field with an alignment of its own.');
  const isOneBit = kind === 'bool' && parser.build.language === 'c';
  const least = name === undefined ? 0 : 1;
  const most = isOneBit ? 1 : size * 8;
  if (width < least || width > most) fail(place, `This bit-field can have ${least} to ${most} bits, not ${width}.`);
}
