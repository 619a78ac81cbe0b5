/** Compiles one value of a descriptor: its node, and how its column shows it. */
import type { BaseType } from './base-types';
import type { Column } from './column';
import type { Integer } from './expression/arithmetic';
import type { Expression } from './expression/parse';
import { ALL, type Endian, type FieldOptions } from './format';
import { LIMITS } from './limits';
import { resolveMissing } from './missing';
import type { Measure, Position, ScalarNode } from './plan';
import { integerOf, rangeOf, shownPresentation, storageOf, storedPresentation } from './presentation';
import { valueTypeOf, type Scope } from './scope';
import type { LayoutLocation } from './location';
import type { FieldType } from './types';

/** A field of a descriptor, in the struct that it is being compiled in. */
export interface FieldContext {
  options: FieldOptions;
  location: LayoutLocation;
  endian: Endian;
  /** An `if` that is false for the whole file leaves it out. */
  unused: boolean;
}

export function compileScalar(
  { base, length, bits }: FieldType,
  { options, location, endian, unused }: FieldContext,
  place: { path: string; position: Position; firstBit: number },
  scope: Scope,
  newSlot: () => number,
): ScalarNode {
  const given = length === undefined ? null : scope.measure(length, location.at(1), unused);
  const measure = given !== null && base.kind === 'pstring' && length !== ALL ? withLengthByte(given) : given;
  let size = typeof base.size === 'number' ? base.size : typeof measure === 'number' ? measure : null;
  if (bits !== undefined && options.bit !== undefined) size = Math.ceil((options.bit + bits) / 8);
  if (isReadByDigits(base.kind) && size !== null && size > LIMITS.numberBytes) {
    location.at(1).fail(`The number is too long: the limit is ${LIMITS.numberBytes} bytes.`);
  }
  const { little, wordsReversed } = byteOrderOf(endian, base.ordered ? size : 0);
  if (wordsReversed && (size === null || size % 2 !== 0) && !unused) {
    const found = size === null ? 'its size varies' : `it takes ${size} bytes`;
    location
      .at(1)
      .fail(`The order ${endian} needs whole 16-bit words, but ${found}. Give it the "endian" little or big.`);
  }
  if (base.kind === 'float' && !base.ordered && (options.endian ?? 'little') !== 'little') {
    location.at(2).at('endian').fail(`A ${base.name} has only the byte order of its own machine. Remove this option.`);
  }
  const shift = little ? place.firstBit : (size ?? 0) * 8 - place.firstBit - (bits ?? 0);
  const node: ScalarNode = {
    kind: 'scalar',
    path: place.path,
    position: place.position,
    size,
    minBytes: size ?? 0,
    walked: size === null,
    base,
    little,
    wordsReversed,
    bits: bits === undefined ? null : { shift, width: bits },
    sizing: size === null ? { slot: newSlot(), formula: typeof measure === 'object' ? measure : null } : null,
    encoding: options.encoding ?? 'utf-8',
    trim: options.trim ?? false,
    missing: null,
    formula: options.value === undefined ? null : scope.resolve(options.value, location.at(2).at('value')).formula,
    scaling: null,
    column: null,
  };
  if (options.missing !== undefined) {
    node.missing = resolveMissing(node, options.missing, scope, location.at(2).at('missing'));
  }
  return node;
}

/** How to read a number of `size` bytes, which is null if it varies. A single word has no order of words. */
export function byteOrderOf(endian: Endian, size: number | null): Pick<ScalarNode, 'little' | 'wordsReversed'> {
  return {
    little: endian === 'little' || endian === 'badc',
    wordsReversed: (endian === 'cdab' || endian === 'badc') && (size === null || size > 2),
  };
}

/** A Pascal string takes one byte more than the room that its type gives for the text. */
function withLengthByte(room: Measure): Measure {
  if (typeof room === 'number') return room + 1;
  const { from, to } = room.expression;
  const one: Expression = { kind: 'integer', value: 1n, from, to };
  return { ...room, expression: { kind: 'binary', operator: '+', left: room.expression, right: one, from, to } };
}

/** Whether a value of this kind is read digit by digit, so that its size needs a limit. */
export function isReadByDigits(kind: BaseType['kind']): boolean {
  return kind === 'packed' || kind === 'zoned' || kind === 'number' || kind === 'self-reading';
}

/** `optional` is set where an option can empty the cell of a value that is there. */
export type Appearance = Pick<Column, 'storage' | 'show'> & { optional?: boolean };

/** How a value is stored and, where its options make that differ, how it is shown. */
export interface Appearances {
  integer: Column['integer'];
  range?: Column['range'];
  stored: Appearance;
  shown: Appearance | null;
  scaling: ScalarNode['scaling'];
}

export function appearancesOf(node: ScalarNode, { options, location }: FieldContext, scope: Scope): Appearances {
  const optionLocation = (option: string): LayoutLocation => location.at(2).at(option);
  // Validation has refused these options for every other kind that they do not suit.
  const type = ['calc', 'self-reading'].includes(node.base.kind) ? valueTypeOf(node) : 'integer';
  const needsInteger = (['enum', 'flags', 'display'] as const).find((option) => options[option] !== undefined);
  const needsNumber = (['scale', 'add', 'time'] as const).find((option) => options[option] !== undefined);
  if (needsInteger && type !== 'integer') optionLocation(needsInteger).fail('The value is not a whole number.');
  if (needsNumber && type === 'text') optionLocation(needsNumber).fail('The value is text, not a number.');

  const stored = { storage: storageOf(node), show: storedPresentation(node) };
  const optional = node.missing !== null;
  const shown = optional ? { ...stored, optional } : null;
  const appearances: Appearances = { integer: integerOf(node), range: rangeOf(node), stored, shown, scaling: null };
  if (!needsInteger && !needsNumber) return appearances;
  const scale = scope.resolveNumber(options.scale ?? 1, optionLocation('scale'));
  const add = scope.resolveNumber(options.add ?? 0, optionLocation('add'));
  if (scale.constant?.value === 0 && scale.formula.operands.size === 0) {
    optionLocation('scale').fail(
      'The scale is 0. Whole numbers divide without a fraction, so write 1.0/100, not 1/100.',
    );
  }
  const [factor = null, addend = null] = [scale.constant?.value, add.constant?.value];
  if (factor === null || addend === null) {
    if (options.time)
      optionLocation('time').fail('A time needs the same scale and addend in every record. Use a calc.');
    const scaling = { scale: scale.formula, add: add.formula };
    return { ...appearances, scaling, shown: { storage: 'boxed', show: { kind: 'numeral' } } };
  }
  const show = shownPresentation(node, options, factor as Integer, addend as Integer);
  return show ? { ...appearances, shown: { storage: stored.storage, show, optional } } : appearances;
}
