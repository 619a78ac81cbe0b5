/** The part of a declaration round a name: `*next`, `matrix[3][3]`, `(*handler)(int)`. */
import type { Token } from '../lexer';
import { checkLimit } from '../limits';
import { attempt, fail, orFail, Problem } from '../problem';
import { arrayOf, type CType, scalar, typeOrSizeless } from '../types';
import { readAttributes } from './attributes';
import { readNumber } from './expressions';
import type { Attributes, Parser, Specifiers } from './parser';
import { QUALIFIERS } from './words';

export interface Declarator {
  readonly name: Token | undefined;
  readonly type: CType;
  /** The attributes of the declaration's specifiers, together with the declarator's own. */
  readonly attributes: Attributes;
  readonly isReference: boolean;
}

type Step = (type: CType) => CType;

/** Windows' empty macros. Anywhere but in front of a star they are ordinary names, as of a register. */
const POINTER_WORD = /^(?:FAR|NEAR|UNALIGNED|CONST)$/;

export function readDeclarator(parser: Parser, specifiers: Specifiers): Declarator {
  const attributes = { ...specifiers.attributes };
  const isReference = parser.cursor.is('&');
  const { name, steps } = readSteps(parser, attributes);
  let type = steps.reduce((inner, step) => step(inner), specifiers.type);
  if (attributes.size) {
    if (type.kind !== 'integer') fail(parser.cursor.peek(), 'The attribute "mode" is supported only on integers.');
    type = scalar('integer', attributes.size, type.signed, parser.target);
  }
  // In `__packed int *p`, the keyword is about what p points to.
  if (type.kind === 'pointer' && specifiers.attributes.packedKeyword && !specifiers.hasBody) {
    attributes.problem ??= new Problem(name ?? parser.cursor.peek(), 'Compilers differ on what "__packed" packs here.');
  }
  if (attributes.problem) type = { kind: 'sizeless', problem: attributes.problem };
  return { name, type, attributes, isReference };
}

/** A type with no name, as in a cast. It ends early at `stop`. */
export function readTypeName(parser: Parser, stop?: string): CType {
  const specifiers = parser.readSpecifiers();
  if (parser.cursor.peek().text === stop) return specifiers.type;
  const { name, type, attributes } = readDeclarator(parser, specifiers);
  if (name || attributes.request) fail(name ?? parser.cursor.peek(), 'Expected a plain type here.');
  return type;
}

/** The steps that lead from the specifiers' type to the declared one. */
function readSteps(parser: Parser, attributes: Attributes): { name?: Token; steps: Step[] } {
  const { cursor, target } = parser;
  const steps: Step[] = [];
  for (;;) {
    if (cursor.accept('*') || cursor.accept('&')) steps[0] = () => scalar('pointer', target.pointer, false, target);
    else if (QUALIFIERS.has(cursor.peek().text)) cursor.next();
    else if (POINTER_WORD.test(cursor.peek().text) && cursor.is('*', 1)) cursor.next();
    else if (!readAttributes(parser, attributes)) break;
  }
  let inner: { name?: Token; steps: Step[] } = { steps: [] };
  if (cursor.peek().kind === 'word') inner.name = cursor.next();
  else if (cursor.is('(') && startsDeclarator(parser)) {
    cursor.next();
    inner = cursor.nested(() => readSteps(parser, attributes));
    cursor.expect(')');
  }
  const suffixes: Step[] = [];
  for (;;) {
    const bracket = cursor.peek();
    if (readAttributes(parser, attributes)) continue;
    if (bracket.text === '[') suffixes.push(readArray(parser));
    else if (bracket.text === '(') {
      cursor.skipGroup();
      suffixes.push(() => ({ kind: 'function', problem: new Problem(bracket, 'A function has no size.') }));
    } else return { name: inner.name, steps: [...steps, ...suffixes.reverse(), ...inner.steps] };
    checkLimit('nesting', suffixes.length, bracket);
  }
}

/** Tells `(*handler)` and `(name)[3]` from the arguments of a function or of a macro that is not known. */
function startsDeclarator({ cursor }: Parser): boolean {
  const { text } = cursor.peek(1);
  if (cursor.is(')', 2)) return text === '*' || cursor.is('[', 3) || cursor.is('(', 3);
  return text === '*' || text === '(' || text === '__attribute__' || QUALIFIERS.has(text);
}

/** A length that is not understood spoils the array but not the declaration, since a pointer to it still has a size. */
function readArray(parser: Parser): Step {
  const { cursor } = parser;
  const end = cursor.closer();
  cursor.next();
  const first = cursor.peek();
  const read = attempt(() => {
    const length = cursor.index === end ? 0 : cursor.nested(() => readNumber(parser));
    if (cursor.index !== end) cursor.unexpected('"]"');
    return length >= 0 ? length : fail(first, `An array cannot have ${length} elements.`);
  });
  cursor.index = end + 1;
  return (element) => typeOrSizeless(() => arrayOf(element, orFail(read), first));
}
