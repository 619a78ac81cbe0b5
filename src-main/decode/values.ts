/** Reads single values of the record that a frame is on, and runs the formulas that use them. */
import { bitRangeOf, integerReader, isPlainInteger, numberReader, readVarint, wordShift } from './binary-numbers';
import type { Integer } from '../layout/expression/arithmetic';
import { compileExpression, constant, type Evaluator, type Value } from '../layout/expression/evaluate';
import type { Expression } from '../layout/expression/parse';
import { LIMITS } from '../layout/limits';
import type { Call, Formula, Measure, Operand, Pointer, Rest, ScalarNode, Spot } from '../layout/plan';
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
  const isWord = isPlainInteger(node) && !node.sharing && node.missing === null && bitRangeOf(node).size <= 4;
  if (isWord && !node.pointer) return wordGetter(node);
  if (isWord && node.pointer?.node === node && node.pointer.file === undefined)
    return lookAheadGetter(node, node.pointer);
  const get = presentGetter(node);
  if (valueTypeOf(node) === 'text') return get;
  return (frame) => {
    const value = get(frame);
    return typeof value === 'string' ? numeralValue(value) : value;
  };
}

/** Tags, lengths and checksums are read for every record, so this reads such an integer in one step. */
function wordGetter(node: ScalarNode): Getter {
  const range = bitRangeOf(node);
  const { little, position } = node;
  const { slot } = position;
  const offset = (position.offset + range.skip) | 0;
  const up = wordShift(range, little);
  const down = 32 - range.width;
  const isSigned = node.base.signed === true;
  return (frame) => {
    const at = frame.slots[frame.base + slot];
    if (at < 0) return null;
    const word = frame.view.getInt32(at + offset, little) << up;
    return isSigned ? word >> down : word >>> down;
  };
}

/** A look-ahead mostly lies in the bytes that are loaded already, and is then read where it is. */
function lookAheadGetter(node: ScalarNode, pointer: Pointer): Getter {
  const anchor = plainSpot(pointer.anchor);
  const { minBytes } = node;
  const getAddress = measureGetter(pointer.address);
  const fetched = storedGetter(node);
  const read = integerReader(node);
  return (frame) => {
    const offset = frame.loaded > 0 && frame.startOf(anchor) >= 0 ? getAddress(frame) : null;
    const at = typeof offset === 'number' ? offset - frame.origin : -1;
    return at >= 0 && at + minBytes <= frame.loaded && Number.isInteger(at) ? read(frame.view, at) : fetched(frame);
  };
}

/** The shown text of a value whose scale differs from record to record. */
export function scaledGetter(node: ScalarNode, scaling: NonNullable<ScalarNode['scaling']>): Getter {
  const get = presentGetter(node);
  const getScale = formulaGetter(scaling.scale);
  const getAdd = formulaGetter(scaling.add);
  const isInteger = valueTypeOf(node) === 'integer';
  return (frame) => {
    const stored = get(frame);
    const scale = getScale(frame) as Integer | null;
    const add = getAdd(frame) as Integer | null;
    if (stored === null || scale === null || add === null) return null;
    const number = isInteger || typeof stored === 'string' ? String(stored) : Number(stored);
    return scaledText(number, scale, add) ?? stored;
  };
}

export function formulaGetter({ expression, source, operands, calls }: Formula): Getter {
  const compile = (part: Expression): Evaluator<Frame> =>
    compileExpression(part, {
      source,
      name: (name) => evaluatorOf(operands.get(name) as Operand),
      special(candidate) {
        const call = calls.get(candidate);
        return call && (call.kind === 'checksum' ? checksumEvaluator(call, compile) : previousEvaluator(call, compile));
      },
    });
  return compile(expression).run;
}

function evaluatorOf(operand: Operand): Evaluator<Frame> {
  const { type } = operand;
  switch (operand.kind) {
    case 'constant':
      return constant(type, operand.value);
    case 'field':
      return { type, run: operandGetter(operand.node) };
    case 'row':
      return { type, run: (frame) => frame.row };
    case 'offset':
      return { type, run: (frame) => frame.offset };
    case 'index':
      return { type, run: (frame) => frame.numberIn(operand.slot) };
    case 'at':
      return { type, run: offsetGetter(operand.spot) };
    case 'rest':
      return { type, run: restGetter(operand) };
  }
}

function measureGetter(measure: Measure): Getter {
  return typeof measure === 'number' ? () => measure : formulaGetter(measure);
}

/** Gives a spot's offset from the start of its record, wherever in the frame its bytes have been put. */
export function offsetGetter(spot: Spot): Getter {
  const { pointer, filled, position } = spot;
  const slot = filled?.slot ?? pointer?.slots[0];
  if (slot === undefined) {
    const { slot: own, offset } = position;
    return ({ slots, base }) => (slots[base + own] < 0 ? null : slots[base + own] + offset - slots[base]);
  }
  const getOuter = filled ? offsetGetter(filled.anchor) : measureGetter(pointer?.address ?? 0);
  return (frame) => {
    const at = frame.startOf(spot);
    return at < 0 ? null : at - frame.slots[frame.base + slot] + Number(getOuter(frame)) - (filled ? 0 : frame.offset);
  };
}

function restGetter({ spot, room, reserved, isBound }: Rest): Getter {
  const here = plainSpot(spot);
  const upTo = (frame: Frame, end: number): number => Math.max(0, end - frame.startOf(here) - reserved);
  if (room.kind === 'ended') {
    const { slot } = room;
    return (frame) => upTo(frame, frame.slots[frame.base + slot]);
  }
  if (room.kind === 'file') {
    return (frame) => {
      frame.usedEnd ||= !isBound;
      return upTo(frame, frame.end);
    };
  }
  const getSize = measureGetter(room.size);
  const start = plainSpot(room.start);
  return (frame) => {
    const size = getSize(frame);
    return size === null ? null : upTo(frame, frame.startOf(start) + Number(size));
  };
}

/** Spots come as many kinds of object. Copies of one kind keep the look-up of their properties quick. */
function plainSpot({ position, pointer }: Spot): Spot {
  return { position, pointer };
}

type Compile = (part: Expression) => Evaluator<Frame>;

/** A range that does not lie within the record has no checksum. */
function checksumEvaluator({ checksum, from, to }: Call & { kind: 'checksum' }, compile: Compile): Evaluator<Frame> {
  const getFrom = compile(from).run;
  const getTo = compile(to).run;
  const run: Getter = (frame) => {
    const first = getFrom(frame);
    const end = getTo(frame);
    if (typeof first !== 'number' || typeof end !== 'number' || first < 0 || first > end) return null;
    if (end > frame.size || end > LIMITS.recordBytes) return null;
    const start = frame.slots[frame.base];
    return checksum(frame.bytes, frame.view, (start + first) | 0, (start + end) | 0);
  };
  return { type: 'integer', run };
}

function previousEvaluator(
  { type, memory, before, first }: Call & { kind: 'previous' },
  compile: Compile,
): Evaluator<Frame> {
  const nearestFirst = memory.sources.slice(0, before).map(formulaGetter).reverse();
  const getFirst = first ? compile(first).run : () => null;
  const run: Getter = (frame) => {
    for (const get of nearestFirst) {
      const value = get(frame);
      if (value !== null) return value;
    }
    return frame.remembered[memory.index] ?? getFirst(frame);
  };
  return { type, run };
}

function readerOf(node: ScalarNode): (frame: Frame, from: number, to: number) => Value {
  if (node.formula) return oncePerGeneration(formulaGetter(node.formula));
  return node.sharing ? sharedBitsReader(node, node.sharing.slot) : bytesReader(node);
}

/** Reads a value that its own bytes decide. Only for an integer in plain order may it load bytes after those. */
export function bytesReader(
  node: ScalarNode,
): (frame: Pick<Frame, 'bytes' | 'view'>, from: number, to: number) => Value {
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
  const readers = Array.from({ length: node.minBytes * 8 - width + 1 }, (_, firstBit) => {
    const shift = node.little ? firstBit : node.minBytes * 8 - firstBit - width;
    return integerReader({ ...node, bits: { shift, width } });
  });
  return (frame, from) => readers[frame.numberIn(slot)](frame.view, from);
}

/** Without this, `calc` fields that each use the one before twice would take exponential time. */
function oncePerGeneration(get: Getter): Getter {
  let owner: Frame | null = null;
  let generation: number = 0;
  let value: Value = null;
  return (frame) => {
    if (frame !== owner || frame.generation !== generation) {
      value = get(frame);
      owner = frame;
      generation = frame.generation;
    }
    return value;
  };
}
