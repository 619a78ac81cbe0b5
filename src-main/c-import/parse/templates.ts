/**
 * Class templates, alias templates and `constexpr` functions. Each is kept as the place of its tokens, which are read
 * again for each instance or call, in a scope that gives the parameters their values.
 */
import { quoted } from '../../messages/wording';
import type { Integer } from '../constant';
import type { Token } from '../lexer';
import { checkLimit } from '../limits';
import { attempt, fail, orFail, Problem } from '../problem';
import type { CType, Tagged } from '../types';
import { convert } from './expressions';
import { readGuarded } from './guarded';
import { readArgument } from './lookup';
import { angleGroup, type Span } from './outline';
import { assume, inScope, type Parser } from './parser';
import { Scope, type Template, type TemplateArgument, twice } from './scope';
import { ATTRIBUTE_WORDS, hintsAtAttribute } from './words';

interface Parameter {
  readonly name: Token | undefined;
  readonly fallback: Span | undefined;
}

/** A definition for certain arguments, as in `template <class T> struct Buffer<T, 0> { … };`. */
interface Specialisation {
  readonly name: Token;
  /** The template arguments that the specialisation is for. */
  readonly pattern: readonly Span[];
  /** The specialisation's own template parameters. A full specialisation has none. */
  readonly parameters: readonly string[];
  readonly body: Span;
}

/** A template that uses itself with no end stops here, and spoils only the structs that use it. */
const DEEPEST_INSTANCE = 24;

/** Reads from the word `template` on. Templates of functions and variables declare nothing that a layout needs. */
export function readTemplate(parser: Parser, end: number, doubt: Problem | undefined): void {
  const { cursor, scope, current } = parser;
  const group = cursor.is('<', 1) ? angleGroup(cursor, cursor.index + 1) : undefined;
  if (!group) return;
  const start = group.next;
  const isAlias = cursor.at(start).text === 'using';
  const nameAt = isAlias ? start + 1 : classNameAt(parser, start, end);
  if (nameAt === undefined) return;
  const name = cursor.at(nameAt);
  const earlier = scope.names.get(name.text);
  const known =
    earlier?.kind === 'template' && earlier.template instanceof SourceTemplate ? earlier.template : undefined;
  const template = known ?? new SourceTemplate(parser, scope, name);
  scope.names.set(name.text, { kind: 'template', template, assumed: current.assumed });

  const next = cursor.at(nameAt + 1).text;
  const isVariadic = cursor.tokens.slice(cursor.index, start).some(({ text }) => text === '...');
  if (doubt) template.problem = doubt;
  else if (next === '<') {
    const pattern = angleGroup(cursor, nameAt + 1)?.parts ?? [];
    const parameters = group.parts.flatMap((part) => parameterOf(parser, part).name?.text ?? []);
    template.specialisations.push({ name, pattern, parameters, body: { from: start, to: end } });
  } else if (isVariadic) {
    template.problem = new Problem(
      name,
      `The template ${quoted(name.text)} has a parameter pack, which is not supported.`,
    );
  } else {
    const earlierParameters = template.parameters;
    template.parameters = group.parts.map((part, index) => {
      const { name: word, fallback } = parameterOf(parser, part);
      return { name: word, fallback: fallback ?? earlierParameters[index]?.fallback };
    });
    if (next === ';' && template.body) template.parameters = earlierParameters;
    else if (next !== ';') template.body = { from: isAlias ? nameAt + 2 : start, to: end, isAlias };
  }
}

/** The index of the name after `struct`, `class` or `union`, unless those only start a function's type. */
function classNameAt({ cursor }: Parser, start: number, end: number): number | undefined {
  if (!/^(?:struct|class|union)$/.test(cursor.at(start).text)) return undefined;
  let name: number | undefined;
  for (let index = start + 1; index < end; index = cursor.after(index)) {
    const { kind, text } = cursor.at(index);
    const before = cursor.at(index - 1);
    if (/^[{:;<]$/.test(text)) return name;
    if (text === '::' || (text === '(' && !ATTRIBUTE_WORDS.has(before.text) && !hintsAtAttribute(before))) break;
    if (kind === 'word' && text !== 'final') name = index;
  }
  return undefined;
}

function parameterOf({ cursor }: Parser, { from, to }: Span): Parameter {
  let equals = from;
  while (equals < to && cursor.at(equals).text !== '=') equals++;
  const name = equals - from > 1 && cursor.at(equals - 1).kind === 'word' ? cursor.at(equals - 1) : undefined;
  return { name, fallback: equals < to ? { from: equals + 1, to } : undefined };
}

class SourceTemplate implements Template {
  parameters: Parameter[] = [];
  body: (Span & { isAlias: boolean }) | undefined;
  problem: Problem | undefined;
  readonly specialisations: Specialisation[] = [];
  private readonly instances = new Map<string, Tagged>();

  constructor(
    private readonly parser: Parser,
    private readonly scope: Scope,
    private readonly name: Token,
  ) {}

  instance(given: readonly TemplateArgument[], use: Token): CType {
    const { parser, body, name } = this;
    orFail(this.problem);
    if (body?.isAlias) {
      return reread(parser, this.bind(given, use).scope, body, use, () => {
        const type = parser.readTypeName();
        parser.cursor.expect(';');
        return type;
      });
    }
    const key = given.map(keyOf).join();
    const earlier = this.instances.get(key);
    if (earlier) return earlier;
    const type: Tagged = { kind: 'tagged', keyword: 'struct', tag: name.text, place: name, opened: false };
    type.instantiate = () => {
      type.instantiate = undefined;
      const result = attempt(() => this.define(type, given, use));
      if (result instanceof Problem) type.definition = result;
    };
    this.instances.set(key, type);
    return type;
  }

  private define(type: Tagged, given: readonly TemplateArgument[], use: Token): void {
    const { parser, name } = this;
    orFail(this.problem);
    const { scope: bound, all } = this.bind(given, use);
    const special = this.specialisationFor(all, use);
    const body = special?.body ?? this.body ?? fail(use, `The template ${quoted(name.text)} is not defined for this.`);
    const scope = special ? new Scope('block', this.scope) : bound;
    scope.tags.set(name.text, type);
    const read = (): void => {
      parser.readSpecifiers();
      parser.cursor.expect(';');
    };
    orFail(reread(parser, scope, body, use, () => readGuarded(parser, body.to, read)).problem);
  }

  /**
   * Finds the specialisation for some arguments. Only a full one is followed; any other must plainly be for other
   * arguments.
   */
  private specialisationFor(given: readonly TemplateArgument[], use: Token): Specialisation | undefined {
    const { parser } = this;
    return this.specialisations.find(({ name, pattern, parameters }) => {
      const verdicts = pattern.map((span, index) => {
        const isOpen = parser.cursor.tokens.slice(span.from, span.to).some(({ text }) => parameters.includes(text));
        if (isOpen || index >= given.length) return undefined;
        return isSame(
          given[index],
          reread(parser, this.scope, span, use, () => readArgument(parser, span.to)),
        );
      });
      if (verdicts.includes(false)) return false;
      if (parameters.length === 0 && verdicts.length === given.length && verdicts.every(Boolean)) return true;
      return fail(name, `It is not known whether this specialisation of ${quoted(name.text)} applies.`);
    });
  }

  /** `all` are the given arguments, and the defaults of the rest. */
  private bind(given: readonly TemplateArgument[], use: Token): { scope: Scope; all: TemplateArgument[] } {
    const { parser, parameters } = this;
    const scope = new Scope('block', this.scope);
    if (given.length > parameters.length) fail(use, `The template ${quoted(use.text)} has too many arguments.`);
    const all = parameters.map(({ name, fallback }, index) => {
      const argument =
        given[index] ??
        (fallback && reread(parser, scope, fallback, use, () => readArgument(parser, fallback.to))) ??
        fail(use, `The template ${quoted(use.text)} has too few arguments.`);
      if (!name) return argument;
      if ('kind' in argument) scope.names.set(name.text, { kind: 'type', type: argument });
      else scope.names.set(name.text, { kind: 'constant', value: argument });
      return argument;
    });
    return { scope, all };
  }
}

/**
 * Compares template arguments, and gives undefined if it cannot tell: `int` and `long` are two types even where they
 * have one size.
 */
function isSame(a: TemplateArgument, b: TemplateArgument): boolean | undefined {
  if (a instanceof Problem || b instanceof Problem) return undefined;
  if ('value' in a || 'value' in b) return keyOf(a) === keyOf(b);
  if ([a, b].some(({ kind }) => !/^(?:integer|bool|float|tagged)$/.test(kind))) return undefined;
  if (keyOf(a) !== keyOf(b)) return a.kind === 'tagged' && b.kind === 'tagged' && a.tag === b.tag ? undefined : false;
  return 'size' in a && (a.kind === 'integer' ? a.size > 2 : a.size > 4) ? undefined : true;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** Equal arguments give one instance. Numbers are equal by their contents, and other types by their identity. */
function keyOf(argument: TemplateArgument): string {
  if ('value' in argument) return String(argument.value);
  if ('signed' in argument) return JSON.stringify(argument);
  if (!identities.has(argument)) identities.set(argument, identityCount++);
  return `#${identities.get(argument)}`;
}

/** Reads tokens from earlier in the file, and then goes back to where the cursor was. */
function reread<T>(parser: Parser, scope: Scope, { from, to }: Span, use: Token, work: () => T): T {
  const { cursor, instances } = parser;
  const back = cursor.index;
  checkLimit('instances', (instances.tokens += to - from), use);
  if (instances.depth >= DEEPEST_INSTANCE) fail(use, `${quoted(use.text)} uses itself too deeply to be followed.`);
  instances.depth++;
  cursor.index = from;
  try {
    return inScope(parser, scope, work);
  } finally {
    instances.depth--;
    cursor.index = back;
  }
}

/**
 * Keeps a `constexpr` function whose body is one `return`. Its parameters are in the brackets at `open`, and the cursor
 * is past them.
 */
export function defineFunction(parser: Parser, name: Token, result: CType, open: number, end: number): void {
  const { cursor, scope, current } = parser;
  const isOverloaded = scope.names.get(name.text)?.kind === 'function';
  cursor.skipTo(['{'], end);
  const value = cursor.is('{') && cursor.is('return', 1) ? cursor.index + 2 : undefined;
  if (!cursor.is('{') || (scope.names.has(name.text) && !isOverloaded)) return;

  const call = (given: readonly Integer[], use: Token): Integer => {
    if (isOverloaded) throw twice(name);
    if (value === undefined)
      fail(use, `The value of ${quoted(use.text)} is not known, as it is more than one "return".`);
    const inner = new Scope('block', scope);
    return reread(parser, inner, { from: open + 1, to: end }, use, () => {
      given.forEach((argument, index) => {
        if (index > 0) cursor.expect(',');
        const { type } = parser.readSpecifiers();
        inner.defineConstant(cursor.expectWord(), convert(argument, type, use));
      });
      cursor.expect(')');
      cursor.index = value;
      const returned = parser.readInteger();
      cursor.expect(';');
      for (let index = value; index < end; index++) {
        orFail(cursor.at(index).doubt);
        assume(parser, parser.header.assumed.get(index));
      }
      return convert(returned, result, use);
    });
  };
  scope.names.set(name.text, { kind: 'function', call, assumed: current.assumed });
}
