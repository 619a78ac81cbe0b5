/** What stands round the body of a struct, union or enum. */
import type { Token } from '../lexer';
import { type Attributes, readAttributes } from './attributes';
import type { Parser } from './parser';
import { isLikelyAttribute, readQualifiedName, unknownWord } from './words';

/** Reads the attributes and the tag, if any, that follow `struct`, `union` or `enum`. */
export function readTag(parser: Parser, attributes: Attributes): Token | undefined {
  const { cursor } = parser;
  readAttributes(parser, attributes);
  if (cursor.peek().kind !== 'word') return undefined;
  const tag = readQualifiedName(parser);
  if (cursor.is('final') && !cursor.is(';', 1)) cursor.next();
  // What was read is no tag but an unknown macro in `struct ALIGN(8) {`, `struct ALIGN(8) s {` and `struct TIGHT s {`.
  const after = cursor.after(cursor.index);
  const opensBody = (index: number): boolean => cursor.at(index).text === '{';
  const isMacro = cursor.is('(')
    ? opensBody(after) || opensBody(after + 1)
    : cursor.peek().kind === 'word' && opensBody(after);
  if (isMacro || (cursor.is('{') && isLikelyAttribute(tag))) throw unknownWord(parser, tag);
  return tag;
}

/** gcc's attributes right after a body belong to its type. `alignas` and `__declspec` there belong to the name. */
export function readTrailingAttributes(parser: Parser, attributes: Attributes): void {
  if (/^__(?:attribute|packed)/.test(parser.cursor.peek().text)) readAttributes(parser, attributes);
}
