/** The constant expressions of declarations, which may also use enums, casts, `sizeof` and `offsetof`. */
import { quoted } from '../../layout/wording';
import { type Integer, integer, readConstant } from '../constant';
import type { Token } from '../lexer';
import { fail, orFail } from '../problem';
import { type CType, type Extent, extentOf, innermost, type PlacedMember, resolve } from '../types';
import type { Parser } from './parser';
import { missingHint, readQualifiedName, startsType } from './words';

export function readInteger(parser: Parser): Integer {
  const { cursor, target } = parser;
  return readConstant(cursor, {
    intBits: 32,
    longBits: target.long * 8,
    signedChar: target.signedChar,
    word: () => cursor.nested(() => readWord(parser)),
    cast: () => {
      if (!cursor.is('(') || !startsType(parser, 1)) return undefined;
      const bracket = cursor.peek();
      const type = readBracketedType(parser);
      return (operand) => convert(operand, type, bracket);
    },
  });
}

export function readNumber(parser: Parser): number {
  return Number(readInteger(parser).value);
}

export function convert({ value }: Integer, type: CType, use: Token): Integer {
  const to = resolve(type, use);
  if (to.kind === 'bool') return integer(BigInt(value !== 0n), 8, false);
  return to.kind === 'integer' ? integer(value, to.size * 8, to.signed) : fail(use, 'This is not a whole number.');
}

/** Reads a type in brackets. */
export function measure(parser: Parser): Extent {
  const bracket = parser.cursor.peek();
  return extentOf(readBracketedType(parser), bracket);
}

function readBracketedType(parser: Parser): CType {
  parser.cursor.expect('(');
  const type = parser.readTypeName();
  parser.cursor.expect(')');
  return type;
}

function readWord(parser: Parser): Integer {
  const { cursor, scope, target } = parser;
  const word = readQualifiedName(parser);
  const size = (bytes: number): Integer => integer(BigInt(bytes), target.pointer * 8, false);
  if (word.text === 'sizeof') return size(readSizeOf(parser, word));
  if (word.text === '_Alignof' || word.text === 'alignof') return size(measure(parser).align);
  if (word.text === '__alignof__' || word.text === '__alignof') {
    // gcc's own operator gives the preferred alignment, which on i386 is more than a member gets.
    const type = readBracketedType(parser);
    const core = resolve(innermost(type), word);
    const preferred =
      target.abi === 'i386' && type.kind !== 'realigned' && core.kind !== 'composite' && core.size === 8;
    return size(preferred ? 8 : extentOf(type, word).align);
  }
  if (/^(?:offsetof|__builtin_offsetof|FIELD_OFFSET)$/.test(word.text)) {
    cursor.expect('(');
    const type = parser.readTypeName();
    cursor.expect(',');
    const { bitOffset } = readMemberPath(parser, type);
    cursor.expect(')');
    return size(bitOffset / 8);
  }
  const value = scope.constants.get(word.text) ?? parser.header.constants.get(word.text);
  return orFail(value ?? fail(word, `${quoted(word.text)} is not defined.${missingHint(parser)}`));
}

function readSizeOf(parser: Parser, word: Token): number {
  const { cursor } = parser;
  const operand = cursor.peek(1);
  if (operand.kind === 'string' && /^[ -[\]-~]*$/.test(operand.text) && cursor.is(')', 2)) {
    cursor.index += 3;
    return operand.text.length - 1;
  }
  if (!cursor.is('(') || !cursor.is('(', 1) || !cursor.is('(', 2)) {
    const type = readBracketedType(parser);
    if (type.kind === 'tagged') parser.measured.push(type);
    return extentOf(type, word).size;
  }
  // The idiom for the size of a member: sizeof(((T *)0)->member).
  cursor.index += 3;
  const type = parser.readTypeName('*');
  for (const text of ['*', ')', '0', ')', '->']) cursor.expect(text);
  const member = readMemberPath(parser, type);
  cursor.expect(')');
  return extentOf(member.type, word).size;
}

type Found = Pick<PlacedMember, 'type' | 'bitOffset'>;

function readMemberPath(parser: Parser, type: CType): Found {
  if (type.kind === 'tagged') parser.measured.push(type);
  let found: Found = { type, bitOffset: 0 };
  do {
    const name = parser.cursor.expectWord();
    const outer = resolve(found.type, name);
    const member = outer.kind === 'composite' ? outer.byName.get(name.text) : undefined;
    if (!member || member.width !== undefined) fail(name, `The place of ${quoted(name.text)} is not known.`);
    found = { type: member.type, bitOffset: found.bitOffset + member.bitOffset };
  } while (parser.cursor.accept('.'));
  return found;
}
