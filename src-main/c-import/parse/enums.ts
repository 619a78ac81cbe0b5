import { type Integer, integer } from '../constant';
import { attempt, fail, orFail, Problem } from '../problem';
import { resolve, type Scalar, scalar, type Tagged } from '../types';
import { type Attributes, readAttributes } from './attributes';
import { readInteger } from './expressions';
import type { Parser } from './parser';
import { readTag, readTrailingAttributes } from './tags';
import { startsType } from './words';

/** Reads from the word `enum` on. `leading` are the attributes in front of it. */
export function readEnum(parser: Parser, leading: Attributes): Tagged {
  const { cursor, scope, target } = parser;
  const keyword = cursor.next();
  const scoped = cursor.accept('class') || cursor.accept('struct');
  const attributes: Attributes = { packed: leading.packedKeyword };
  const tag = readTag(parser, attributes);
  // A colon after the tag may also start the width of a bit-field.
  const hasBase = cursor.is(':') && (startsType(parser, 1) || cursor.is('{', 2)) && cursor.accept(':');
  const base = hasBase ? parser.readSpecifiers().type : scoped ? scalar('integer', 4, true, target) : undefined;
  if (!cursor.is('{')) {
    const mentioned = scope.mention(keyword, tag ?? cursor.unexpected('a name or "{"'));
    if (base?.kind === 'integer') mentioned.definition ??= base;
    return mentioned;
  }

  const end = cursor.closer();
  const type = scope.open(keyword, tag);
  const twice = type.definition;
  parser.defined.push(type);
  const values = readEnumerators(parser, end);
  readTrailingAttributes(parser, attributes);
  type.definition = attempt((): Scalar => {
    orFail(twice ?? attributes.problem);
    if (attributes.request) fail(keyword, 'Compilers differ on an enum with an alignment of its own.');
    const known = values.flatMap(([name, value]) => (value instanceof Problem ? [] : [[name, value.value] as const]));
    // Where the size does not hang on the values, one that is not understood only goes without its name.
    const fixed =
      base ?? (attributes.size ? scalar('integer', attributes.size, known.some(isNegative), target) : undefined);
    if (!fixed && (target.abi !== 'msvc64' || attributes.packed)) for (const [, value] of values) orFail(value);
    const storage = fixed ? resolve(fixed, keyword) : fitting(parser, known, attributes.packed);
    if (storage.kind !== 'integer') fail(keyword, 'An enum must be based on an integer type.');
    const names: Record<string, string> = {};
    for (const [name, value] of known) names[String(integer(value, storage.size * 8, storage.signed).value)] ??= name;
    return {
      ...storage,
      character: false,
      names,
      namesLength: known.reduce((sum, [name]) => sum + name.length + 16, 0),
    };
  });
  const isShort = !(type.definition instanceof Problem) && type.definition.size < 4;
  if (isShort && parser.header.shortEnums && !base && !attributes.packed) {
    scope.remarks.set(type, 'Enums take only the bytes that their values need, as with arm-none-eabi-gcc.');
  }
  return type;
}

type Enumerator = [name: string, value: Integer | Problem];

function readEnumerators(parser: Parser, end: number): Enumerator[] {
  const { cursor, scope } = parser;
  const values: Enumerator[] = [];
  let previous: Integer | Problem = integer(-1n, 32, true);
  for (cursor.next(); cursor.index < end; cursor.next()) {
    const name = cursor.peek();
    const before: Integer | Problem = previous;
    previous = attempt((): Integer => {
      cursor.expectWord();
      readAttributes(parser, {});
      const given = cursor.accept('=') ? readInteger(parser) : undefined;
      if (cursor.index < end && !cursor.is(',')) cursor.unexpected('"," or "}"');
      const value = given?.value ?? orFail(before).value + 1n;
      return BigInt.asIntN(32, value) === value ? integer(value, 32, true) : (given ?? integer(value, 64, value < 0));
    });
    if (name.kind === 'word') scope.defineConstant(name, previous);
    parser.enumerators.push(name);
    values.push([name.text, previous]);
    cursor.skipTo([','], end);
  }
  cursor.index = end + 1;
  return values;
}

function isNegative([, value]: readonly [string, bigint]): boolean {
  return value < 0;
}

/** The integer type that a compiler picks to hold these values. */
function fitting({ target, header }: Parser, values: (readonly [string, bigint])[], packed = false): Scalar {
  const signed = values.some(isNegative);
  const sizes = packed || header.shortEnums ? [1, 2, 4] : [4];
  const size = sizes.find((bytes) => values.every(([, value]) => integer(value, bytes * 8, signed).value === value));
  // Microsoft's compiler cuts a value down to an int rather than widen the enum.
  return scalar('integer', size ?? (target.abi === 'msvc64' ? 4 : 8), signed, target);
}
