/** Checks an expression's types and turns it into closures. Users' text never becomes source code. */
import { quoted } from '../../messages/wording';
import { FLOAT_OPERATIONS, INTEGER_OPERATIONS, toInteger, type Integer } from './arithmetic';
import { findFunction, unknownFunction, type Dialect } from './functions';
import type { Arithmetic, Comparison, Expression } from './parse';
import { mistakeAt, type Span } from './tokens';

export type ValueType = 'integer' | 'float' | 'text';

/**
 * The value of an expression. Null is no value, as for an empty cell or a division by zero. It spreads as in SQL, and
 * counts as false in the end. Truth values are the integers 1 and 0.
 */
export type Value = Integer | string | null;

export interface Evaluator<Context> {
  type: ValueType;
  run: (context: Context) => Value;
  /** This is present when the value does not depend on the context. */
  constant?: { value: Value };
}

export interface Bindings<Context> {
  /** The expression's text, for placing mistakes. */
  source: string;
  /** Decides which functions there are. The default is a layout's. */
  dialect?: Dialect;
  /** Throws for a name that it does not know. */
  name(name: string, span: Span): Evaluator<Context>;
  /** A chance to give a part of the tree another meaning, such as a comparison with a column's shown values. */
  special?(expression: Expression): Evaluator<Context> | undefined;
}

export function constant<Context>(type: ValueType, value: Value): Evaluator<Context> {
  return { type, run: () => value, constant: { value } };
}

export function isTrue(value: Value): boolean {
  return value !== null && value !== 0 && value !== '';
}

type Present = Integer | string;

/** JavaScript orders a number and a bigint exactly, but `===` never finds them equal. */
const COMPARISONS: Record<Comparison, (a: Present, b: Present) => number> = {
  '==': (a, b) => Number(a <= b && a >= b),
  '!=': (a, b) => Number(!(a <= b && a >= b)),
  '<': (a, b) => (a < b ? 1 : 0),
  '<=': (a, b) => (a <= b ? 1 : 0),
  '>': (a, b) => (a > b ? 1 : 0),
  '>=': (a, b) => (a >= b ? 1 : 0),
};

export function isComparison(operator: string): operator is Comparison {
  return Object.hasOwn(COMPARISONS, operator);
}

export function compileExpression<Context>(expression: Expression, bindings: Bindings<Context>): Evaluator<Context> {
  return new Compiler(bindings).compile(expression);
}

class Compiler<Context> {
  constructor(readonly bindings: Bindings<Context>) {}

  compile(expression: Expression): Evaluator<Context> {
    const special = this.bindings.special?.(expression);
    if (special) return special;
    switch (expression.kind) {
      case 'integer':
        return constant('integer', toInteger(expression.value));
      case 'decimal':
        return constant('float', expression.value);
      case 'string':
        return constant('text', expression.value);
      case 'name':
        return this.bindings.name(expression.name, expression);
      case 'unary':
        return this.#unary(expression);
      case 'choice':
        return this.#choice(expression);
      case 'call':
        return this.#call(expression);
      case 'binary': {
        const { operator } = expression;
        const left = this.compile(expression.left);
        const right = this.compile(expression.right);
        if (operator === '&&' || operator === '||') return logical(operator === '||', left, right);
        return isComparison(operator)
          ? this.#comparison(operator, left, right, expression)
          : this.#arithmetic(operator, left, right, expression);
      }
    }
  }

  #fail(span: Span, message: string): never {
    throw mistakeAt(this.bindings.source, span, message);
  }

  #unary(expression: Expression & { kind: 'unary' }): Evaluator<Context> {
    const operand = this.compile(expression.operand);
    if (expression.operator === '!') return applied('integer', operand, (value) => Number(!isTrue(value)));
    if (expression.operator === '~') return this.#arithmetic('^', operand, constant('integer', -1), expression, '~');
    return this.#arithmetic('*', operand, constant('integer', -1), expression, '-');
  }

  #arithmetic(
    operator: Arithmetic,
    left: Evaluator<Context>,
    right: Evaluator<Context>,
    span: Span,
    written: string = operator,
  ): Evaluator<Context> {
    if (left.type === 'text' || right.type === 'text') this.#fail(span, `${quoted(written)} needs numbers, not text.`);
    if (left.type === 'integer' && right.type === 'integer') {
      return combined('integer', left, right, INTEGER_OPERATIONS[operator] as (a: Present, b: Present) => Value);
    }
    const operation = FLOAT_OPERATIONS[operator] ?? this.#fail(span, `${quoted(written)} needs whole numbers.`);
    return combined('float', left, right, (a, b) => operation(Number(a), Number(b)));
  }

  #comparison(operator: Comparison, a: Evaluator<Context>, b: Evaluator<Context>, span: Span): Evaluator<Context> {
    const left = asCharacterCode(a, b);
    const right = asCharacterCode(b, a);
    if ((left.type === 'text') !== (right.type === 'text')) this.#fail(span, 'Text cannot be compared with a number.');
    const isEquality = (operator === '==' || operator === '!=') && left.type === right.type && left.type !== 'float';
    if (isEquality && !(left.constant && right.constant)) return equality(left, right, operator === '==');
    return combined('integer', left, right, COMPARISONS[operator]);
  }

  #choice(expression: Expression & { kind: 'choice' }): Evaluator<Context> {
    const [test, yes, no] = [expression.test, expression.yes, expression.no].map((part) => this.compile(part));
    if ((yes.type === 'text') !== (no.type === 'text')) {
      this.#fail(expression, 'Both sides of ":" must be numbers, or both text.');
    }
    const type = yes.type === no.type ? yes.type : 'float';
    if (test.constant) return { ...(isTrue(test.constant.value) ? yes : no), type };
    const [holds, ifYes, ifNo] = [test.run, yes.run, no.run];
    return { type, run: (context) => (isTrue(holds(context)) ? ifYes(context) : ifNo(context)) };
  }

  #call(expression: Expression & { kind: 'call' }): Evaluator<Context> {
    const { name } = expression;
    const { dialect = 'layout' } = this.bindings;
    const pure = findFunction(name, dialect)?.pure ?? this.#fail(expression, unknownFunction(name, dialect));
    const args = expression.args.map((part) => this.compile(part));
    const type = pure.typeOf(args.map((arg) => arg.type)) ?? this.#fail(expression, `${name} takes ${pure.takes}.`);
    const apply = (values: Value[]): Value => (values.every((value) => value !== null) ? pure.apply(values) : null);
    if (args.every((arg) => arg.constant)) return constant(type, apply(args.map((arg) => arg.constant?.value ?? null)));
    return { type, run: (context) => apply(args.map((arg) => arg.run(context))) };
  }
}

/** Beside an integer, `'A'` is 65, as in C. */
function asCharacterCode<Context>(side: Evaluator<Context>, other: Evaluator<Context>): Evaluator<Context> {
  const text = side.constant?.value;
  const isCharacter = typeof text === 'string' && /^[^\d]$/.test(text) && other.type === 'integer';
  return isCharacter ? constant('integer', text.charCodeAt(0)) : side;
}

/** Sync words, tags and checksums are compared in every record. Equal integers or texts are always `===`. */
function equality<Context>(
  { run: a }: Evaluator<Context>,
  other: Evaluator<Context>,
  wanted: boolean,
): Evaluator<Context> {
  const b = other.run;
  const fixed = other.constant?.value;
  const run = (context: Context): Value => {
    const left = a(context);
    const right = fixed === undefined ? b(context) : fixed;
    return left === null || right === null ? null : (left === right) === wanted ? 1 : 0;
  };
  return { type: 'integer', run };
}

function applied<Context>(
  type: ValueType,
  operand: Evaluator<Context>,
  operation: (value: Present) => Value,
): Evaluator<Context> {
  return combined(type, operand, constant('integer', 0), operation);
}

function combined<Context>(
  type: ValueType,
  left: Evaluator<Context>,
  right: Evaluator<Context>,
  operation: (a: Present, b: Present) => Value,
): Evaluator<Context> {
  const a = left.run;
  const b = right.run;
  const fixed = right.constant?.value;
  const run = (context: Context): Value => {
    const first = a(context);
    const second = fixed === undefined ? b(context) : fixed;
    return first === null || second === null ? null : operation(first, second);
  };
  return folded({ type, run }, left, right);
}

/** Works out the value once if both operands are constant, in which case nothing reads the context. */
function folded<Context>(
  whole: Evaluator<Context>,
  left: Evaluator<Context>,
  right: Evaluator<Context>,
): Evaluator<Context> {
  return left.constant && right.constant ? constant(whole.type, whole.run(undefined as Context)) : whole;
}

/** `decisive` is the truth value that settles the result alone: true for `||`, false for `&&`. */
function logical<Context>(decisive: boolean, left: Evaluator<Context>, right: Evaluator<Context>): Evaluator<Context> {
  const settled = Number(decisive);
  if (left.constant && settles(left.constant.value, decisive)) return constant('integer', settled);
  const a = left.run;
  const b = right.run;
  const run = (context: Context): Value => {
    const first = a(context);
    if (settles(first, decisive)) return settled;
    const second = b(context);
    return settles(second, decisive) ? settled : first === null || second === null ? null : 1 - settled;
  };
  return folded({ type: 'integer', run }, left, right);
}

function settles(value: Value, decisive: boolean): boolean {
  return value !== null && isTrue(value) === decisive;
}
