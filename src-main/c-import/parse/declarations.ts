/** The declarations of a file. One that is not understood spoils what it declares, and nothing else. */
import type { Target } from '../abi';
import { Cursor } from '../cursor';
import { suggestsEnd, suggestsPacking } from '../preprocess/packing';
import type { Preprocessed } from '../preprocess/preprocess';
import { attempt, fail, Problem } from '../problem';
import type { CType, Tagged } from '../types';
import { readTypeName } from './declarators';
import { declareNames, readAssertionOrAlias } from './names';
import { declarationEnd, outlineOf } from './outline';
import type { Parser } from './parser';
import type { Scope } from './scope';
import { readSpecifiers } from './specifiers';
import { isLikelyAttribute, startsType, TAG_WORDS, unknownWord } from './words';

/** Macros that stand for `extern "C" {` or its end. */
const LINKAGE_MACRO = /(?:BEGIN|END)_(?:C_)?DECLS$|EXTERN_C(?:_(?:BEGIN|START|END))?$/;

export function readDeclarations(header: Preprocessed, scope: Scope, target: Target): void {
  const cursor = new Cursor(header.tokens, { source: header.source, from: 0, to: 0 });
  const parser: Parser = {
    cursor,
    scope,
    target,
    header,
    defined: [],
    measured: [],
    declared: [],
    enumerators: [],
    readSpecifiers: () => readSpecifiers(parser),
    readTypeName: (stop) => readTypeName(parser, stop),
  };
  while (cursor.peek().kind !== 'end') {
    if (skipWrapper(cursor)) continue;
    const start = cursor.index;
    const end = declarationEnd(cursor, header.tokens.length);
    Object.assign(parser, { defined: [], measured: [], declared: [], enumerators: [] });
    const doubt = doubtIn(header, start, end);
    const result = attempt(() => readDeclaration(parser, end, doubt));
    const problem = doubt ?? result;
    if (problem instanceof Problem) spoil(parser, start, end, problem);
    cursor.index = end;
  }
}

/** Steps over what only groups declarations: `extern "C" {`, `namespace x {` and their closing braces. */
function skipWrapper(cursor: Cursor): boolean {
  if (cursor.is('extern') && cursor.peek(1).kind === 'string') cursor.index += 2;
  else if (cursor.is('namespace') || (cursor.is('inline') && cursor.is('namespace', 1))) {
    while (cursor.peek().kind === 'word' || cursor.is('::')) cursor.next();
  } else if (cursor.is('}') || cursor.is(';') || LINKAGE_MACRO.test(cursor.peek().text)) {
    cursor.next();
    return true;
  } else return false;
  cursor.accept('{');
  return true;
}

function doubtIn({ tokens, seams }: Preprocessed, start: number, end: number): Problem | undefined {
  for (let index = start; index < end; index++) {
    const doubt = tokens[index].doubt ?? (index > start ? seams.get(index) : undefined);
    if (doubt) return doubt;
  }
  return undefined;
}

function readDeclaration(parser: Parser, end: number, doubt: Problem | undefined): void {
  const { cursor } = parser;
  const first = cursor.peek();
  if (first.text === 'template') fail(first, 'The layout of a C++ template is not known.');
  if (doubt && /assert/i.test(first.text)) return;
  if (readAssertionOrAlias(parser)) return;
  const afterCall = cursor.at(cursor.is('(', 1) ? cursor.after(cursor.index + 1) : cursor.index + 1);
  if (suggestsPacking(first.text) && !startsType(parser, 0) && !/^__packed_*$/.test(first.text)) {
    // It may stand for a `#pragma pack`, which would reach past this declaration.
    const standsAlone = afterCall.text === ';' || afterCall.text === 'typedef' || TAG_WORDS.has(afterCall.text);
    const wraps = cursor.is('(', 1) && (cursor.is('typedef', 2) || TAG_WORDS.has(cursor.peek(2).text));
    if (suggestsEnd(first.text)) parser.packingDoubt = undefined;
    else if (standsAlone && !wraps && /^[A-Z\d_]+$/.test(first.text)) parser.packingDoubt = unknownWord(parser, first);
  }
  const specifiers = readSpecifiers(parser);
  if (
    specifiers.unknown &&
    (cursor.is('(') ? !specifiers.qualifiers.has('typedef') : startsType(parser, 0) && !cursor.is(';', 1))
  ) {
    throw unknownWord(parser, specifiers.unknown);
  }
  declareNames(parser, specifiers, end);
}

/** Makes all that a declaration declares, or seems to, give the problem when it is used. */
function spoil(parser: Parser, start: number, end: number, problem: Problem): void {
  const { scope, defined } = parser;
  const { bodies, typedefs } = outlineOf(parser.cursor, start, end);
  scope.firstProblem ??= problem;
  const types: Tagged[] = [...defined];
  const seen = new Set(defined.map((type) => type.place));
  for (const { keyword, tag } of defined.length > 0 ? bodies.filter((body) => body.tag) : bodies) {
    if (!seen.has(tag ?? keyword)) types.push(scope.open(keyword, tag));
  }
  for (const type of types) type.definition = problem;
  for (const name of parser.enumerators) scope.constants.set(name.text, problem);
  const stand: CType = types[0] ?? { kind: 'sizeless', problem };
  for (const name of [...parser.declared, ...typedefs]) {
    if (!isLikelyAttribute(name)) scope.spoilType(name, stand);
  }
}
