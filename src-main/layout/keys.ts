/** Finds the values that fields must have for a condition to hold, as in `kind == 1 || kind == 2`. */
import { compileExpression, constant, type Value } from './expression/evaluate';
import { namesIn, type Expression } from './expression/parse';
import type { Formula, ScalarNode } from './plan';

/** Values that some fields have together. */
export type Key = Map<ScalarNode, Value>;

export interface Keys {
  /** The condition can hold only if one of these does. An empty key always holds. */
  keys: Key[];
  /** Whether the condition is sure to hold when one of the keys does. */
  isExact: boolean;
}

const MOST_KEYS = 1024;
const UNKNOWN: Keys = { keys: [new Map()], isExact: false };

export function keysOf(formula: Formula, expression: Expression = formula.expression): Keys {
  if (expression.kind !== 'binary') return UNKNOWN;
  const { operator, left, right } = expression;
  if (operator === '==') return equality(formula, left, right) ?? equality(formula, right, left) ?? UNKNOWN;
  if (operator !== '&&' && operator !== '||') return UNKNOWN;
  const a = keysOf(formula, left);
  const b = keysOf(formula, right);
  if ((operator === '||' ? a.keys.length + b.keys.length : a.keys.length * b.keys.length) > MOST_KEYS) return UNKNOWN;
  const keys = operator === '||' ? [...a.keys, ...b.keys] : a.keys.flatMap((one) => b.keys.flatMap(joinedWith(one)));
  return { keys, isExact: a.isExact && b.isExact };
}

/** The fields that every key has a value for. */
export function commonFields(keys: Key[]): ScalarNode[] {
  return [...(keys[0]?.keys() ?? [])].filter((field) => keys.every((key) => key.has(field)));
}

/** Two keys that give a field different values have no join. */
function joinedWith(a: Key): (b: Key) => Key[] {
  return (b) =>
    [...b].some(([field, value]) => a.has(field) && a.get(field) !== value) ? [] : [new Map([...a, ...b])];
}

function equality(formula: Formula, name: Expression, other: Expression): Keys | null {
  const operand = name.kind === 'name' ? formula.operands.get(name.name) : undefined;
  const fixed = operand?.kind === 'field' && operand.type !== 'float' ? constantIn(formula, other) : null;
  if (operand?.kind !== 'field' || fixed === null) return null;
  // The expression has been compiled, so text beside an integer can only be a character, which stands for its code.
  const value = operand.type === 'integer' && typeof fixed === 'string' ? fixed.charCodeAt(0) : fixed;
  return { keys: [new Map([[operand.node, value]])], isExact: true };
}

/** Gives null for a float, and for what differs from record to record. */
function constantIn({ source, operands, calls }: Formula, expression: Expression): Value {
  const hasCall = [...calls.keys()].some(({ from, to }) => from >= expression.from && to <= expression.to);
  if (hasCall || namesIn(expression).some(({ name }) => operands.get(name)?.kind !== 'constant')) return null;
  const evaluator = compileExpression(expression, {
    source,
    name(name) {
      const operand = operands.get(name);
      return operand?.kind === 'constant' ? constant(operand.type, operand.value) : constant('integer', null);
    },
  });
  return evaluator.type === 'float' ? null : (evaluator.constant?.value ?? null);
}
