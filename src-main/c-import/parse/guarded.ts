/** Reads one declaration so that, if it is not understood, it spoils what it declares and nothing else. */
import { type Assumed, joined, NOTHING } from '../assumption';
import type { Token } from '../lexer';
import { attempt, Problem } from '../problem';
import type { CType, Tagged } from '../types';
import { outlineOf } from './outline';
import type { Declaration, Parser } from './parser';
import { isLikelyAttribute } from './words';

export interface Outcome {
  readonly problem: Problem | undefined;
  readonly assumed: Assumed;
}

/** `work` hears whether the preprocessor left the declaration in doubt. The cursor is left at `end`. */
export function readGuarded(parser: Parser, end: number, work: (doubt: Problem | undefined) => void): Outcome {
  const { cursor, current: outer } = parser;
  const start = cursor.index;
  const { problem: doubt, assumed } = traceOf(parser, start, end, false);
  const current: Declaration = { defined: [], declared: [], constants: [], measured: [], assumed };
  parser.current = current;
  const result = attempt(() => work(doubt));
  const problem = doubt ?? (result instanceof Problem ? result : undefined);
  if (problem) spoil(parser, start, end, problem);
  parser.current = outer;
  cursor.index = end;
  return { problem, assumed: current.assumed };
}

/**
 * What the preprocessor left open about some tokens, and about the gaps between them. Unless it is `deep`, it leaves
 * out what is between braces, since each member of a struct answers for itself.
 */
export function traceOf({ cursor, header }: Parser, start: number, end: number, deep: boolean): Outcome {
  let problem: Problem | undefined;
  let assumed = NOTHING;
  for (let index = start; index < end;) {
    const { doubt, text } = cursor.at(index);
    problem ??= doubt ?? (index > start ? header.seams.get(index) : undefined);
    assumed = joined(assumed, header.assumed.get(index));
    if (index > start) assumed = joined(assumed, header.skipped.get(index));
    index = text === '{' && !deep ? cursor.after(index) : index + 1;
  }
  return { problem, assumed };
}

/** Starts the type whose body follows, and lists it. */
export function openType(parser: Parser, keyword: Token, tag: Token | undefined, scope = parser.scope): Tagged {
  const { found, build, instances, current } = parser;
  const type = scope.open(keyword, tag, build.language === 'c++');
  current.defined.push(type);
  found.bodies.add(tag ?? keyword);
  if (keyword.text !== 'enum' && instances.depth === 0) found.composites.push({ type, scope });
  return type;
}

/** Makes all that a declaration declares, or seems to, give the problem when it is used. */
function spoil(parser: Parser, start: number, end: number, problem: Problem): void {
  const { scope, found, current } = parser;
  const { bodies, typedefs } = outlineOf(parser.cursor, start, end);
  found.firstProblem ??= problem;
  for (const { keyword, tag } of current.defined.length > 0 ? bodies.filter((body) => body.tag) : bodies) {
    if (!found.bodies.has(tag ?? keyword)) openType(parser, keyword, tag);
  }
  for (const type of current.defined) type.definition = problem;
  for (const { name, scope: owner } of current.constants)
    owner.names.set(name.text, { kind: 'constant', value: problem });
  const stand: CType = current.defined[0] ?? { kind: 'sizeless', problem };
  for (const name of [...current.declared, ...typedefs].filter((word) => !isLikelyAttribute(word))) {
    scope.spoilType(name, stand);
    if (parser.instances.depth === 0) found.typedefs.push({ name: name.text, scope });
  }
}
