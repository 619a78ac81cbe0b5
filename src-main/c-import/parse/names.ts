/** Declarations that take no room, in a file or in a struct: typedefs, aliases, constants, variables and assertions. */
import { quoted } from '../../messages/wording';
import { joined } from '../assumption';
import { type Integer, integer } from '../constant';
import type { TokenCursor } from '../token-cursor';
import type { Token } from '../lexer';
import { attempt, orFail, Problem } from '../problem';
import { arrayOf, type CType, innermost, typeOrSizeless } from '../types';
import { type Declarator, readDeclarator, readTypeName } from './declarators';
import { convert, readInteger, readText } from './expressions';
import { traceOf } from './guarded';
import { notAType, readName, scopeNamed, startsType, unknownWord } from './lookup';
import { assume, type Parser, type Specifiers } from './parser';
import { defineFunction } from './templates';
import { AUTO, hintsAtAttribute, isLikelyAttribute, isSpelledLikeMacro } from './words';

const IGNORED_PACKING =
  'A "packed" attribute that is not next to "struct" or to the closing brace packs nothing, as in gcc.';

/** Reads an assertion or a `using`, which may stand in a file or in a struct. False when neither is at the cursor. */
export function readAssertionOrAlias(parser: Parser, doubt: Problem | undefined): boolean {
  const { cursor, current } = parser;
  const first = cursor.peek();
  if (first.text === 'using' && (cursor.peek(1).kind === 'word' || cursor.is('::', 1))) readUsing(parser);
  else if (first.text === '_Static_assert' || first.text === 'static_assert') {
    cursor.index += 2;
    const holds = attempt(() => readInteger(parser));
    if (doubt || holds instanceof Problem || holds.value !== 0n || !(cursor.is(',') || cursor.is(')'))) return true;
    const message = `This assertion fails with the ABI ${parser.target.abi}, so the header is meant for another.`;
    for (const type of current.measured) type.definition = new Problem(first, message);
  } else return false;
  return true;
}

function readUsing(parser: Parser): void {
  const { cursor, scope } = parser;
  cursor.next();
  if (cursor.accept('namespace')) scope.imports.add(scopeNamed(readName(parser, false).binding) ?? scope);
  else if (cursor.is('=', 1)) {
    const name = cursor.next();
    cursor.next();
    const type = typeOrSizeless(() => {
      const aliased = readTypeName(parser);
      cursor.expect(';');
      return aliased;
    });
    defineType(parser, name, type);
  } else {
    cursor.accept('typename');
    const name = readName(parser, false);
    const { token, binding } = name;
    if (scope.own(token.text)) return;
    if (binding) scope.names.set(token.text, { ...binding, assumed: parser.current.assumed });
    else if (scope.kind !== 'class') scope.spoilType(token, { kind: 'sizeless', problem: notAType(parser, name) });
  }
}

/** Reads the names after the specifiers, and keeps those that a later declaration may need. */
export function declareNames(parser: Parser, specifiers: Specifiers, end: number): void {
  const { cursor, found } = parser;
  const { qualifiers, hasBody, type: base } = specifiers;
  if (specifiers.attributes.packed && hasBody) remarkIgnoredPacking(base);
  if (cursor.is(';') || cursor.index >= end) return;
  do {
    const start = cursor.index;
    const declarator = readDeclarator(parser, specifiers);
    const { type } = declarator;
    const name = declarator.name ?? cursor.unexpected('a name');
    const isVariable = !qualifiers.has('typedef');
    const suspect = isLikelyAttribute(name) || (isVariable && isLikelyMacroAfterBody(cursor, name));
    if (hasBody && (suspect || type.kind === 'function')) throw unknownWord(parser, name);
    if (isVariable && hasBody && !found.variables.has(base)) found.variables.set(base, name.text);
    if (!isVariable) {
      if (declarator.attributes.packed && hasBody) remarkIgnoredPacking(base);
      defineType(parser, name, typedefOf(declarator));
    } else if (type.kind === 'function') {
      if (qualifiers.has('constexpr') && cursor.at(start) === name) defineFunction(parser, name, base, start + 1, end);
      return;
    } else declareVariable(parser, name, type, qualifiers.has('const') || qualifiers.has('constexpr'), end);
    if (!cursor.is(',') && !cursor.is(';') && cursor.peek().kind !== 'end') {
      if (cursor.peek().kind !== 'word' || startsType(parser, 0)) cursor.unexpected(quoted(';'));
      throw unknownWord(parser, hintsAtAttribute(cursor.peek()) || /[a-z]/.test(name.text) ? cursor.peek() : name);
    }
  } while (cursor.accept(','));
}

/** `struct s { … } NAME;` declares a variable, unless NAME is a macro whose definition is missing. */
function isLikelyMacroAfterBody(cursor: TokenCursor, name: Token): boolean {
  const followsBody = cursor.peek(-1) === name && cursor.peek(-2).text === '}';
  if (!followsBody || /^[=@{]$/.test(cursor.peek().text) || name.text.length < 2 || !isSpelledLikeMacro(name))
    return false;
  return !new RegExp(`&${name.text}\\b|\\b${name.text}\\.[A-Za-z_]`).test(
    name.source.code.slice(name.to, name.to + 100_000),
  );
}

function declareVariable(parser: Parser, name: Token, type: CType, isConstant: boolean, end: number): void {
  const { cursor, scope, current, found } = parser;
  const start = cursor.index;
  // IAR gives the address of a variable after an `@`.
  const hasValue = cursor.is('=') || cursor.is('{');
  if (hasValue || cursor.is('@')) cursor.skipTo([',', ';'], end);
  const stop = cursor.index;
  const isNumber = isConstant && (type === AUTO || /integer|bool|tagged|sizeless/.test(type.kind));
  const isOpenArray = type.kind === 'array' && type.length === 0;
  const read = <T>(work: () => T): T => {
    const trace = traceOf(parser, start, stop, true);
    assume(parser, trace.assumed);
    orFail(trace.problem);
    cursor.index = start;
    return work();
  };
  if (hasValue && isNumber) {
    const value = attempt(() => read(() => readInitialValue(parser, type, name)));
    scope.defineConstant(name, value, current.assumed);
    current.constants.push({ name, scope });
    if (!(value instanceof Problem) && parser.instances.depth === 0) found.constants.push({ name, value: value.value });
  }
  const sized = isOpenArray
    ? typeOrSizeless(() => read(() => arrayOf(type.element, readLength(parser, type.element), name)))
    : type;
  scope.variables.set(name.text, { type: sized, assumed: current.assumed });
  cursor.index = stop;
}

/** Reads `= 3`, `{3}` or `= {3}`. */
export function readInitialValue(parser: Parser, type: CType, use: Token): Integer {
  const { cursor } = parser;
  cursor.accept('=');
  const isBraced = cursor.accept('{');
  const value = isBraced && cursor.is('}') ? integer(0n, 32, true) : readInteger(parser);
  if (isBraced) cursor.expect('}');
  return cursor.is(',') || cursor.is(';') ? convert(value, type, use) : cursor.unexpected('";"');
}

/** The length that an initialiser gives an array such as `pins[]`, when each of its items is one element. */
function readLength(parser: Parser, element: CType): number {
  const { cursor } = parser;
  cursor.accept('=');
  const text = cursor.peek().kind === 'string' ? readText(parser) : undefined;
  if (text?.kind === 'array') return text.length;
  const end = cursor.is('{') ? cursor.closer() : cursor.unexpected('"{"');
  const core = innermost(element);
  const isFlat = element.kind !== 'array' && (core.kind !== 'tagged' || core.keyword === 'enum');
  let length = 0;
  for (cursor.next(); cursor.index < end; cursor.next(), length++) {
    const isText = cursor.peek().kind === 'string' && element.kind === 'integer';
    if (cursor.is('[') || isText || !(isFlat || cursor.is('{'))) cursor.unexpected('one element');
    cursor.skipTo([','], end);
  }
  return length;
}

function remarkIgnoredPacking(type: CType): void {
  if (type.kind === 'tagged') type.assumed = joined([IGNORED_PACKING], type.assumed);
}

function typedefOf({ type, attributes: { request, endian } }: Declarator): CType {
  if (endian && type.kind === 'integer') return { ...type, endian };
  if (!request) return type;
  return { kind: 'realigned', type: type.kind === 'realigned' ? type.type : type, request };
}

function defineType({ scope, current, found, instances }: Parser, name: Token, type: CType): void {
  const stored = scope.defineType(name, type, current.assumed);
  current.declared.push(name);
  if (instances.depth > 0) return;
  found.typedefs.push({ name: name.text, scope });
  const isInstance = stored.kind === 'tagged' && stored.instantiate !== undefined;
  if (stored.kind === 'tagged' && (stored !== type || isInstance)) found.composites.push({ type: stored, scope });
}
