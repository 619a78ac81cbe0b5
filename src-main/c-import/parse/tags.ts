/** What stands round the body of a struct, union or enum. */
import type { Token } from '../lexer';
import type { Tagged } from '../types';
import { readAttributes } from './attributes';
import { notAType, readName, unknownWord } from './lookup';
import type { Attributes, Name, Parser } from './parser';
import { typeOf } from './scope';
import { isLikelyAttribute } from './words';

/** Reads the attributes and the tag, if any, that follow `struct`, `union` or `enum`. */
export function readTag(parser: Parser, attributes: Attributes): Name | undefined {
  const { cursor } = parser;
  const isEnum = cursor.is('enum', -1);
  readAttributes(parser, attributes);
  if (cursor.peek().kind !== 'word') return undefined;
  const isPlain = !cursor.is('::', 1) && !cursor.is('<', 1);
  const tag = isPlain ? { token: cursor.next(), binding: undefined } : readName(parser, true);
  if (cursor.is('final') && !cursor.is(';', 1)) cursor.next();
  // What was read is no tag but an unknown macro in `struct ALIGN(8) {`, `struct ALIGN(8) s {` and `struct TIGHT s {`.
  const after = cursor.after(cursor.index);
  const opensBody = (index: number): boolean => cursor.at(index).text === '{';
  const hasBase = cursor.at(after).text === ':' && !isEnum && cursor.at(after + 1).kind === 'word';
  const isInitialised = opensBody(after) && parser.scope.visible((scope) => scope.tags.get(tag.token.text))?.opened;
  const isMacro = cursor.is('(')
    ? opensBody(after) || opensBody(after + 1)
    : cursor.peek().kind === 'word' && (opensBody(after) || hasBase) && !isInitialised;
  if (isMacro || (cursor.is('{') && isLikelyAttribute(tag.token))) throw unknownWord(parser, tag.token);
  return tag;
}

/** The type that a keyword and a tag name, where no body follows them. */
export function mentioned(parser: Parser, keyword: Token, tag: Name | undefined): Tagged {
  const { cursor, scope } = parser;
  if (!tag) return cursor.unexpected('a name or "{"');
  const named = typeOf(tag.binding);
  if (named?.kind === 'tagged') return named;
  if (tag.owner !== undefined) throw notAType(parser, tag);
  const isAlone = cursor.is(';') && parser.build.language === 'c++';
  const type = scope.mention(keyword, tag.token, isAlone);
  if (type.place === tag.token && !type.opened) parser.found.forward.push({ type, scope: scope.outsideClasses });
  return type;
}

/** gcc's attributes right after a body belong to its type. `alignas` and `__declspec` there belong to the name. */
export function readTrailingAttributes(parser: Parser, attributes: Attributes): void {
  if (/^__(?:attribute|packed)/.test(parser.cursor.peek().text)) readAttributes(parser, attributes);
}
