/** The constant expressions of declarations, which may also use enums, casts, `sizeof` and `offsetof`. */
import { quoted } from '../../messages/wording';
import { type Integer, integer, readConstant } from '../constant';
import type { Token } from '../lexer';
import { fail, orFail, Problem } from '../problem';
import { type CType, type Extent, innermost, namedMembers, type PlacedMember, resolve } from '../types';
import { missingHint, notAType, readName, startsType, startsTypeName } from './lookup';
import { assume, type Name, type Parser, useExtent } from './parser';
import type { Scope, Variable } from './scope';
import { AUTO } from './words';

export function readInteger(parser: Parser, inAngles = false): Integer {
  const { cursor, target } = parser;
  return readConstant(cursor, {
    intBits: target.int * 8,
    longBits: target.long * 8,
    signedChar: target.signedChar,
    inAngles,
    word: (live) => cursor.nested(() => readWord(parser, live)),
    cast: () => {
      if (!cursor.is('(') || !startsTypeName(parser, 1)) return undefined;
      const bracket = cursor.peek();
      const type = readBracketedType(parser);
      return (operand) => convert(operand, type, bracket);
    },
  });
}

export function readNumber(parser: Parser): number {
  return Number(readInteger(parser).value);
}

export function convert(operand: Integer, type: CType, use: Token): Integer {
  if (type === AUTO) return operand;
  const { value } = operand;
  const to = resolve(type, use);
  if (to.kind === 'bool') return integer(BigInt(value !== 0n), 8, false);
  return to.kind === 'integer' ? integer(value, to.size * 8, to.signed) : fail(use, 'This is not a whole number.');
}

/** Reads a type in brackets. */
export function measure(parser: Parser): Extent {
  const bracket = parser.cursor.peek();
  return useExtent(parser, readBracketedType(parser), bracket);
}

function readBracketedType(parser: Parser): CType {
  parser.cursor.expect('(');
  const type = parser.readTypeName();
  parser.cursor.expect(')');
  return type;
}

/** Reads whole numbers in round brackets or braces, with commas between them. */
function readOperands(parser: Parser): Integer[] {
  const { cursor } = parser;
  const closer = cursor.accept('{') ? '}' : cursor.expect('(') && ')';
  const operands: Integer[] = [];
  while (!cursor.accept(closer)) {
    if (operands.length > 0) cursor.expect(',');
    operands.push(readInteger(parser));
  }
  return operands;
}

function readConversion(parser: Parser, type: CType, use: Token): Integer {
  const [operand = integer(0n, 32, true)] = readOperands(parser);
  return convert(operand, type, use);
}

function readWord(parser: Parser, live: boolean): Integer {
  const { cursor, target } = parser;
  const word = cursor.peek();
  const size = (bytes: number): Integer => integer(BigInt(bytes), target.pointer * 8, false);
  if (cursor.accept('sizeof')) return size(useExtent(parser, readMeasured(parser), word).size);
  if (cursor.accept('_Alignof') || cursor.accept('alignof')) return size(measure(parser).align);
  if (cursor.accept('__alignof__') || cursor.accept('__alignof')) {
    // gcc's own operator gives the preferred alignment, which on i386 is more than a member gets.
    const type = readBracketedType(parser);
    const core = resolve(innermost(type), word);
    const preferred =
      target.abi === 'i386' && type.kind !== 'realigned' && core.kind !== 'composite' && core.size === 8;
    return size(preferred ? 8 : useExtent(parser, type, word).align);
  }
  if (/^(?:offsetof|__builtin_offsetof|FIELD_OFFSET)$/.test(word.text)) {
    cursor.next();
    cursor.expect('(');
    let found: Found = { type: parser.readTypeName(), bitOffset: 0 };
    if (found.type.kind === 'tagged') parser.current.measured.push(found.type);
    cursor.expect(',');
    do found = readMember(parser, found);
    while (cursor.accept('.'));
    cursor.expect(')');
    return size(found.bitOffset / 8);
  }
  if (cursor.accept('static_cast')) {
    cursor.expect('<');
    const type = parser.readTypeName();
    if (!cursor.accept('>>')) cursor.expect('>');
    return readConversion(parser, type, word);
  }
  if (startsType(parser, 0)) return readConversion(parser, parser.readSpecifiers().type, word);

  const name = readName(parser, false);
  const { binding, token } = name;
  if (binding?.kind === 'constant') return orFail(binding.value);
  if (binding?.kind === 'function') {
    const operands = readOperands(parser);
    return live ? binding.call(operands, token) : integer(0n, 32, true);
  }
  if (parser.scope.visible((scope) => scope.variables.get(token.text))) {
    fail(token, `${quoted(token.text)} is not a constant whole number.`);
  }
  return parser.header.constants.get(token.text) ?? notDefined(parser, name);
}

function notDefined(parser: Parser, name: Name): never {
  const { token, owner, unknown = token } = name;
  if (owner?.path.startsWith('std::')) throw notAType(parser, name);
  throw new Problem(unknown, `${quoted(unknown.text)} is not defined.${missingHint(parser)}`, unknown.text);
}

/** Reads the operand of `sizeof`, `decltype` or `typeof`, and gives its type. */
export function readMeasured(parser: Parser): CType {
  const { cursor } = parser;
  if (!cursor.is('(') || !startsType(parser, 1)) return readTyped(parser);
  const type = readBracketedType(parser);
  if (type.kind === 'tagged') parser.current.measured.push(type);
  return type;
}

/** Reads an expression of which only the type matters: a text, a variable, a member, or an element of one. */
function readTyped(parser: Parser): CType {
  const { cursor } = parser;
  const elementOf = (type: CType, use: Token): CType => {
    const array = resolve(type, use);
    return array.kind === 'array' ? array.element : fail(use, 'The size of what this points to is not known.');
  };
  const first = cursor.peek();
  if (cursor.accept('*')) return cursor.nested(() => elementOf(readTyped(parser), first));
  let type = cursor.nested(() => readPrimary(parser));
  for (;;) {
    const token = cursor.peek();
    if (cursor.accept('.')) type = readMember(parser, { type, bitOffset: 0 }).type;
    else if (token.text === '[') {
      type = elementOf(type, token);
      cursor.skipGroup();
    } else return type;
  }
}

function readPrimary(parser: Parser): CType {
  const { cursor, scope } = parser;
  if (cursor.peek().kind === 'string') return readText(parser);
  if (cursor.is('(') && cursor.is('(', 1) && startsType(parser, 2)) {
    // The idiom for a member of a type: ((T *)0)->member.
    cursor.index += 2;
    const type = parser.readTypeName('*');
    for (const text of ['*', ')']) cursor.expect(text);
    if (!cursor.accept('NULL') && !cursor.accept('nullptr')) cursor.expect('0');
    for (const text of [')', '->']) cursor.expect(text);
    if (type.kind === 'tagged') parser.current.measured.push(type);
    return readMember(parser, { type, bitOffset: 0 }).type;
  }
  if (cursor.accept('(')) {
    const type = readTyped(parser);
    cursor.expect(')');
    return type;
  }
  const name = readName(parser, false);
  const pick = (inner: Scope): Variable | undefined => inner.variables.get(name.token.text);
  const variable = name.owner === undefined ? scope.visible(pick) : name.owner?.within(pick);
  if (!variable && name.binding?.kind === 'constant') orFail(name.binding.value);
  assume(parser, variable?.assumed);
  return variable?.type ?? notDefined(parser, name);
}

/** Reads neighbouring string literals, which make one array of characters. */
export function readText({ cursor }: Parser): CType {
  let length = 1;
  while (cursor.peek().kind === 'string') {
    const token = cursor.next();
    if (/[^ -~]|\\[uU]/.test(token.text)) fail(token, 'The size of this text depends on the compiler.');
    length += token.text.replace(/\\(?:x[\da-fA-F]+|[0-7]{1,3}|.)/g, '.').length - 2;
  }
  const element = { kind: 'integer', size: 1, align: 1, signed: true, character: true } as const;
  return { kind: 'array', element, length, size: length, align: 1, dimensions: 1 };
}

type Found = Pick<PlacedMember, 'type' | 'bitOffset'>;

function readMember(parser: Parser, { type, bitOffset }: Found): Found {
  const name = parser.cursor.expectWord();
  useExtent(parser, type, name);
  const outer = resolve(type, name);
  const member =
    outer.kind === 'composite'
      ? (outer.byName.get(name.text) ?? namedMembers(outer).find((inner) => inner.name === name.text))
      : undefined;
  if (!member || member.width !== undefined) fail(name, `The place of ${quoted(name.text)} is not known.`);
  return { type: member.type, bitOffset: bitOffset + member.bitOffset };
}
