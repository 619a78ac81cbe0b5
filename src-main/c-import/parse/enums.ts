import { joined } from '../assumption';
import { type Integer, integer } from '../constant';
import { attempt, fail, orFail, Problem } from '../problem';
import { type CType, resolve, type Scalar, scalar, type Tagged } from '../types';
import { readAttributes } from './attributes';
import { readInteger } from './expressions';
import { openType, traceOf } from './guarded';
import { startsType } from './lookup';
import { assume, type Attributes, inScope, type Parser } from './parser';
import { Scope } from './scope';
import { mentioned, readTag, readTrailingAttributes } from './tags';

const SHORT_NOTE = 'Enums take only the bytes that their values need, as with arm-none-eabi-gcc.';

/** Reads from the word `enum` on. `leading` are the attributes in front of it. */
export function readEnum(parser: Parser, leading: Attributes): Tagged {
  const { cursor, target } = parser;
  const keyword = cursor.next();
  const scoped = cursor.accept('class') || cursor.accept('struct');
  const attributes: Attributes = { packed: leading.packedKeyword };
  const tag = readTag(parser, attributes);
  // A colon after the tag may also start the width of a bit-field.
  const hasBase = cursor.is(':') && (scoped || startsType(parser, 1) || cursor.is('{', 2)) && cursor.accept(':');
  const int = scalar('integer', target.int, true, target);
  const base: CType | undefined = hasBase ? parser.readSpecifiers().type : scoped ? int : undefined;
  if (!cursor.is('{')) {
    const type = mentioned(parser, keyword, tag);
    if (base?.kind === 'integer') type.definition ??= base;
    return type;
  }

  const end = cursor.closer();
  const type = openType(parser, keyword, tag?.token, tag?.owner ?? undefined);
  const twice = type.definition;
  const trace = traceOf(parser, cursor.index, end + 1, true);
  const values = readEnumerators(parser, type, scoped, end);
  assume(parser, trace.assumed);
  readTrailingAttributes(parser, attributes);
  type.definition = attempt((): Scalar => {
    orFail(twice ?? attributes.problem ?? (base ? undefined : trace.problem));
    if (attributes.request) fail(keyword, 'Compilers differ on an enum with an alignment of its own.');
    const known = values.flatMap(([name, value]) => (value instanceof Problem ? [] : [[name, value.value] as const]));
    // Where the size does not hang on the values, one that is not understood only goes without its name.
    const fixed =
      base ?? (attributes.size ? scalar('integer', attributes.size, known.some(isNegative), target) : undefined);
    if (!fixed && (target.system !== 'windows' || attributes.packed)) for (const [, value] of values) orFail(value);
    const storage = fixed ? resolve(fixed, keyword) : fitting(parser, known, attributes.packed);
    if (storage.kind !== 'integer' && storage.kind !== 'bool')
      fail(keyword, 'An enum must be based on an integer type.');
    const names: Record<string, string> = {};
    for (const [name, value] of known) names[String(integer(value, storage.size * 8, storage.signed).value)] ??= name;
    return {
      ...storage,
      kind: 'integer',
      character: false,
      names,
      namesLength: known.reduce((sum, [name]) => sum + name.length + 16, 0),
    };
  });
  const isShort = !(type.definition instanceof Problem) && type.definition.size < 4;
  const notes = isShort && parser.header.shortEnums && !base && !attributes.packed ? [SHORT_NOTE] : [];
  type.assumed = joined(parser.current.assumed, notes);
  return type;
}

type Enumerator = [name: string, value: Integer | Problem];

/** An enumerator hangs on all that comes before it in the body, since it may be one more than the last. */
function readEnumerators(parser: Parser, family: Tagged, scoped: boolean, end: number): Enumerator[] {
  const { cursor, scope: outer, current, found, target } = parser;
  const own = Scope.of(family) ?? outer;
  const intBits = target.int * 8;
  const values: Enumerator[] = [];
  let previous: Integer | Problem = integer(-1n, intBits, true);
  for (cursor.next(); cursor.index < end; cursor.next()) {
    const start = cursor.index;
    const name = cursor.peek();
    const before: Integer | Problem = previous;
    const read = (): Integer => {
      cursor.expectWord();
      readAttributes(parser, {});
      const given = cursor.accept('=') ? readInteger(parser) : undefined;
      if (cursor.index < end && !cursor.is(',')) cursor.unexpected('"," or "}"');
      const trace = traceOf(parser, start - 1, cursor.index, true);
      assume(parser, trace.assumed);
      orFail(trace.problem);
      const value = given?.value ?? orFail(before).value + 1n;
      if (BigInt.asIntN(intBits, value) === value) return integer(value, intBits, true);
      return given ?? integer(value, 64, value < 0);
    };
    previous = attempt(() => inScope(parser, own, read));
    if (name.kind === 'word') {
      own.defineConstant(name, previous, current.assumed);
      if (!scoped) outer.defineEnumerator(name, previous, current.assumed);
      current.constants.push({ name, scope: scoped ? own : outer });
      if (!(previous instanceof Problem)) found.constants.push({ name, value: previous.value, family });
    }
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
  const sizes = packed || header.shortEnums ? [1, 2, 4] : [target.int, 4];
  const size = sizes.find((bytes) => values.every(([, value]) => integer(value, bytes * 8, signed).value === value));
  // Microsoft's compiler cuts a value down to an int rather than widen the enum.
  return scalar('integer', size ?? (target.system === 'windows' ? 4 : 8), signed, target);
}
