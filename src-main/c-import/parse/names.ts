/** Declarations that take no room, in a file or in a struct: typedefs, aliases, constants and assertions. */
import { quoted } from '../../layout/wording';
import type { Cursor } from '../cursor';
import type { Token } from '../lexer';
import { attempt, Problem } from '../problem';
import type { CType } from '../types';
import { type Declarator, readDeclarator, readTypeName } from './declarators';
import { convert, readInteger } from './expressions';
import type { Parser, Specifiers } from './parser';
import type { Scope } from './scope';
import { hintsAtAttribute, isLikelyAttribute, isSpelledLikeMacro, startsType, unknownWord } from './words';

/** Reads an assertion or a C++ alias, which may stand in a file or in a struct. False when neither is at the cursor. */
export function readAssertionOrAlias(parser: Parser): boolean {
  const { cursor } = parser;
  const first = cursor.peek();
  if (first.text === 'using' && cursor.peek(1).kind === 'word') {
    const name = cursor.peek(1);
    if (!cursor.is('=', 2)) return true;
    cursor.index += 3;
    const type = attempt(() => {
      const aliased = readTypeName(parser);
      cursor.expect(';');
      return aliased;
    });
    defineType(parser, name, type instanceof Problem ? { kind: 'sizeless', problem: type } : type);
  } else if (first.text === '_Static_assert' || first.text === 'static_assert') {
    cursor.index += 2;
    parser.measured = [];
    const holds = attempt(() => readInteger(parser));
    if (holds instanceof Problem || holds.value !== 0n || !(cursor.is(',') || cursor.is(')'))) return true;
    const problem = new Problem(
      first,
      `This assertion fails with the ABI ${parser.target.abi}, so the header is meant for another.`,
    );
    for (const type of parser.measured) type.definition = problem;
  } else return false;
  return true;
}

/** Reads the names after the specifiers, and keeps those that are types or whole-number constants. */
export function declareNames(parser: Parser, specifiers: Specifiers, end: number): void {
  const { cursor, scope } = parser;
  const { qualifiers, hasBody, type: base } = specifiers;
  if (specifiers.attributes.packed && hasBody) remarkIgnoredPacking(scope, base);
  if (cursor.is(';') || cursor.index >= end) return;
  do {
    const declarator = readDeclarator(parser, specifiers);
    const { type } = declarator;
    const name = declarator.name ?? cursor.unexpected('a name');
    const isVariable = !qualifiers.has('typedef');
    const suspect = isLikelyAttribute(name) || (isVariable && isLikelyMacroAfterBody(cursor, name));
    if (hasBody && (suspect || type.kind === 'function')) throw unknownWord(parser, name);
    if (isVariable && base.kind === 'tagged' && !base.tag && hasBody && !scope.variables.has(base))
      scope.variables.set(base, name.text);
    if (!isVariable) {
      if (declarator.attributes.packed && hasBody) remarkIgnoredPacking(scope, base);
      defineType(parser, name, typedefOf(declarator));
    } else if (type.kind === 'function') return;
    else if (cursor.accept('=')) {
      const isConstant = qualifiers.has('const') || qualifiers.has('constexpr');
      if (
        isConstant &&
        /integer|bool|tagged|sizeless/.test(type.kind) &&
        !defineConstant(parser, name, type) &&
        !hasBody
      )
        return;
      cursor.skipTo([',', ';'], end);
    } else if (cursor.is('@')) cursor.skipTo([',', ';'], end); // IAR's address of a variable
    if (!cursor.is(',') && !cursor.is(';') && cursor.peek().kind !== 'end') {
      if (cursor.peek().kind !== 'word' || startsType(parser, 0)) cursor.unexpected(quoted(';'));
      throw unknownWord(parser, hintsAtAttribute(cursor.peek()) || /[a-z]/.test(name.text) ? cursor.peek() : name);
    }
  } while (cursor.accept(','));
}

/** `struct s { … } NAME;` declares a variable, unless NAME is a macro whose definition is missing. */
function isLikelyMacroAfterBody(cursor: Cursor, name: Token): boolean {
  const followsBody = cursor.peek(-1) === name && cursor.peek(-2).text === '}';
  return followsBody && !cursor.is('=') && !cursor.is('@') && name.text.length > 1 && isSpelledLikeMacro(name);
}

/** Reads the value of a `const` variable. False when it is not a whole number that is understood. */
function defineConstant(parser: Parser, name: Token, type: CType): boolean {
  const { cursor } = parser;
  const value = attempt(() => {
    const read = readInteger(parser);
    return cursor.is(',') || cursor.is(';') ? convert(read, type, name) : cursor.unexpected('";"');
  });
  parser.scope.defineConstant(name, value);
  parser.enumerators.push(name);
  return !(value instanceof Problem);
}

function remarkIgnoredPacking(scope: Scope, type: CType): void {
  if (type.kind !== 'tagged') return;
  scope.remarks.set(
    type,
    'A "packed" attribute that is not next to "struct" or to the closing brace packs nothing, as in gcc.',
  );
}

function typedefOf({ type, attributes: { request, endian } }: Declarator): CType {
  if (endian && type.kind === 'integer') return { ...type, endian };
  if (!request) return type;
  return { kind: 'realigned', type: type.kind === 'realigned' ? type.type : type, request };
}

function defineType(parser: Parser, name: Token, type: CType): void {
  parser.scope.defineType(name, type);
  parser.declared.push(name);
}
