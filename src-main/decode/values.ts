/** Reads single values of the record that a frame is on, and runs the formulas that use them. */
import { integerReader, numberReader, readVarint } from './binary-numbers';
import type { Integer } from '../layout/expression/arithmetic';
import { compileExpression, constant, type Evaluator, type Value } from '../layout/expression/evaluate';
import type { Formula, Operand, ScalarNode } from '../layout/plan';
import { storedPresentation } from '../layout/presentation';
import { valueTypeOf } from '../layout/scope';
import { scaledText, spanReader } from './cell-text';
import { numeralValue, readPacked, readZoned, tidyEdited, tidyNumeral } from './decimal-numbers';
import type { Frame } from './frame';
import { missingTest } from './missing';
import { pascalLength, textReader } from './text';

/** Gives null when the record has no such value. */
export type Getter = (frame: Frame) => Value;

const storedGetters = new WeakMap<ScalarNode, Getter>();

/** The stored value as a boxed vector would hold it, or for a span its text. */
export function storedGetter(node: ScalarNode): Getter {
  let getter = storedGetters.get(node);
  if (!getter) {
    const read = readerOf(node);
    getter = (frame) => {
      const from = frame.startOf(node);
      const to = frame.endOf(node, from);
      return to < 0 ? null : read(frame, from, to);
    };
    storedGetters.set(node, getter);
  }
  return getter;
}

/** The stored value, or null if it is the field's `missing` value. */
export function presentGetter(node: ScalarNode): Getter {
  const get = storedGetter(node);
  if (node.missing === null) return get;
  const isMissing = missingTest(node);
  return (frame) => {
    const stored = get(frame);
    return stored === null || isMissing(stored) ? null : stored;
  };
}

/** The stored value as an expression sees it: a numeral is its number, and a missing or invalid one has no value. */
export function operandGetter(node: ScalarNode): Getter {
  const get = presentGetter(node);
  if (valueTypeOf(node) === 'text') return get;
  return (frame) => {
    const value = get(frame);
    return typeof value === 'string' ? numeralValue(value) : value;
  };
}

/** The shown text of a value whose scale differs from record to record. */
export function scaledGetter(node: ScalarNode, scaling: NonNullable<ScalarNode['scaling']>): Getter {
  const [get, getScale, getAdd] = [presentGetter(node), formulaGetter(scaling.scale), formulaGetter(scaling.add)];
  const isInteger = valueTypeOf(node) === 'integer';
  return (frame) => {
    const [stored, scale, add] = [get(frame), getScale(frame) as Integer | null, getAdd(frame) as Integer | null];
    if (stored === null || scale === null || add === null) return null;
    const number = isInteger || typeof stored === 'string' ? String(stored) : Number(stored);
    return scaledText(number, scale, add) ?? stored;
  };
}

export function formulaGetter({ expression, source, operands }: Formula): Getter {
  return compileExpression(expression, { source, name: (name) => evaluatorOf(operands.get(name) as Operand) }).run;
}

function evaluatorOf(operand: Operand): Evaluator<Frame> {
  const { type } = operand;
  if (operand.kind === 'constant') return constant(type, operand.value);
  if (operand.kind === 'field') return { type, run: operandGetter(operand.node) };
  return { type, run: operand.kind === 'row' ? (frame) => frame.row : (frame) => frame.offset };
}

function readerOf(node: ScalarNode): (frame: Frame, from: number, to: number) => Value {
  if (node.formula) return remembered(formulaGetter(node.formula));
  if (node.sharing) return sharedBitsReader(node, node.sharing.slot);
  const { base } = node;
  const { read: readOwn } = base;
  if (base.kind === 'integer' || node.wordsReversed) {
    const read = numberReader(node);
    return (frame, from) => read(frame.view, from);
  }
  if (readOwn) return (frame, from, to) => readOwn(frame.view, from, node.little, to - from);
  switch (base.kind) {
    case 'bool':
      return (frame, from) => Number(frame.bytes[from] !== 0);
    case 'varint':
      return (frame, from, to) => readVarint(frame.bytes, from, to, base.signed === true);
    case 'packed':
      return (frame, from, to) => readPacked(frame.bytes, from, to);
    case 'zoned':
      return (frame, from, to) => readZoned(frame.bytes, from, to);
    case 'number': {
      const read = textReader(node.encoding, false);
      const tidy = base.edited ? tidyEdited : tidyNumeral;
      return (frame, from, to) => tidy(read(frame.bytes, from, to));
    }
    case 'pstring': {
      const read = textReader(node.encoding, node.trim);
      return ({ bytes }, from, to) => read(bytes, from + 1, from + 1 + pascalLength(bytes, from, to - from));
    }
    default: {
      const read = spanReader(storedPresentation(node));
      return (frame, from, to) => read(frame.bytes, from, to);
    }
  }
}

/** Reads a bit-field whose first bit the walk has put in a slot. */
function sharedBitsReader(node: ScalarNode, slot: number): (frame: Frame, from: number) => Value {
  const width = node.bits?.width ?? 0;
  const readers = Array.from({ length: node.lead * 8 - width + 1 }, (_, firstBit) => {
    const shift = node.little ? firstBit : node.lead * 8 - firstBit - width;
    return integerReader({ ...node, bits: { shift, width } });
  });
  return (frame, from) => readers[frame.numberIn(slot)](frame.view, from);
}

/** Without this, `calc` fields that each use the one before twice would take exponential time. */
function remembered(get: Getter): Getter {
  let [owner, tick, value]: [Frame | null, number, Value] = [null, 0, null];
  return (frame) => {
    if (frame !== owner || frame.tick !== tick) {
      value = get(frame);
      owner = frame;
      tick = frame.tick;
    }
    return value;
  };
}
