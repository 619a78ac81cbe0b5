/** The declarations of a file, of its namespaces and of its functions' bodies. */
import { NOTHING } from '../assumption';
import type { Build } from '../build';
import { TokenCursor } from '../token-cursor';
import { checkLimit } from '../limits';
import { suggestsEnd, suggestsPacking } from '../preprocess/packing';
import type { Preprocessed } from '../preprocess/preprocess';
import { attempt, Problem } from '../problem';
import { readTypeName } from './declarators';
import { readInteger } from './expressions';
import { readGuarded } from './guarded';
import { readName, scopeNamed, startsType, unknownWord } from './lookup';
import { declareNames, readAssertionOrAlias } from './names';
import { declarationEnd } from './outline';
import { type Findings, inScope, type Parser } from './parser';
import { Scope } from './scope';
import { readSpecifiers } from './specifiers';
import { readTemplate } from './templates';
import { TAG_WORDS } from './words';

/** Macros that stand for `extern "C" {` or its end. */
const LINKAGE_MACRO = /(?:BEGIN|END)_(?:C_)?DECLS$|EXTERN_C(?:_(?:BEGIN|START|END))?$/;

/** Declares in `scope` all that a header does. */
export function readDeclarations(header: Preprocessed, scope: Scope, build: Build): Findings {
  const cursor = new TokenCursor(header.tokens, { source: header.source, from: 0, to: 0 });
  const parser: Parser = {
    cursor,
    scope,
    target: build.target,
    build,
    header,
    found: { composites: [], forward: [], typedefs: [], variables: new Map(), constants: [], bodies: new Set() },
    current: { defined: [], declared: [], constants: [], measured: [], assumed: NOTHING },
    instances: { depth: 0, tokens: 0 },
    readNames: new Map(),
    readSpecifiers: () => readSpecifiers(parser),
    readTypeName: (stop) => readTypeName(parser, stop),
    readInteger: (inAngles) => readInteger(parser, inAngles),
  };
  /** The scope to go back to at each closing brace. */
  const outer: Scope[] = [];
  while (cursor.peek().kind !== 'end') {
    if (readWrapper(parser, outer)) continue;
    const start = cursor.index;
    const end = declarationEnd(cursor, header.tokens.length);
    readGuarded(parser, end, (doubt) => readDeclaration(parser, end, doubt));
    const isOwnFunction = cursor.at(end - 1).text === '}' && !cursor.at(start).source.includedAt;
    if (isOwnFunction && cursor.at(start).text !== 'template') readLocals(parser, start, end);
  }
  return parser.found;
}

/** Steps over what only groups declarations: `extern "C" {`, `namespace x {` and their closing braces. */
function readWrapper(parser: Parser, outer: Scope[]): boolean {
  const { cursor, scope } = parser;
  const first = cursor.peek();
  if (cursor.is('extern') && cursor.peek(1).kind === 'string') cursor.index += 2;
  else if (cursor.is('namespace') || (cursor.is('inline') && cursor.is('namespace', 1))) readNamespace(parser);
  else if (cursor.is('}') || cursor.is(';') || LINKAGE_MACRO.test(first.text)) {
    if (cursor.next().text === '}') parser.scope = outer.pop() ?? scope;
    return true;
  } else return false;
  if (cursor.accept('{')) checkLimit('nesting', outer.push(scope), first);
  else parser.scope = scope;
  return true;
}

function readNamespace(parser: Parser): void {
  const { cursor, scope } = parser;
  const isInline = cursor.accept('inline');
  cursor.next();
  if (cursor.is('=', 1)) {
    const alias = cursor.next();
    cursor.next();
    const name = attempt(() => readName(parser, false));
    const named = name instanceof Problem ? undefined : scopeNamed(name.binding);
    if (named) scope.names.set(alias.text, { kind: 'namespace', scope: named });
    return;
  }
  do {
    const name = cursor.peek();
    if (name.kind === 'word') parser.scope = parser.scope.namespace(cursor.next().text);
    checkLimit('nesting', parser.scope.path.split('::').length, name);
  } while (cursor.accept('::'));
  if (isInline) scope.imports.add(parser.scope);
  while (cursor.peek().kind === 'word' && cursor.is('(', 1)) cursor.index = cursor.after(cursor.index + 1);
}

function readDeclaration(parser: Parser, end: number, doubt: Problem | undefined): void {
  const { cursor } = parser;
  const first = cursor.peek();
  if (first.text === 'template') return readTemplate(parser, end, doubt);
  if (readAssertionOrAlias(parser, doubt)) return;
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

/** Sketches and small programs often define their record in the function that writes it. */
function readLocals(parser: Parser, start: number, end: number): void {
  const { cursor } = parser;
  let open = start;
  while (open < end && cursor.after(open) !== end) open = cursor.after(open);
  const hasStruct = cursor.tokens.slice(open, end).some(({ text }) => text === 'struct' || text === 'union');
  if (hasStruct) readBlock(parser, open);
  cursor.index = end;
}

function readBlock(parser: Parser, open: number): void {
  const { cursor } = parser;
  const end = cursor.after(open) - 1;
  inScope(parser, new Scope('block', parser.scope), () => {
    for (cursor.index = open + 1; cursor.index < end;) {
      const { index } = cursor;
      const startsStatement = /^[;{}:]$/.test(cursor.peek(-1).text);
      if (startsStatement && /^(?:struct|union|enum|typedef|using|static|const|constexpr)$/.test(cursor.peek().text)) {
        const stop = declarationEnd(cursor, end);
        readGuarded(parser, stop, (doubt) => readDeclaration(parser, stop, doubt));
      } else {
        if (cursor.is('{')) cursor.nested(() => readBlock(parser, index));
        cursor.index = cursor.after(index);
      }
    }
  });
}
