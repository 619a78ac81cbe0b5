/** Finds the stored values that a field's option `missing` makes empty. */
import { parseDecimal, unitsAt } from '../layout/decimal';
import type { Value } from '../layout/expression/evaluate';
import type { ScalarNode } from '../layout/plan';
import { storedPresentation } from '../layout/presentation';
import { reusable } from './arrays';
import { spanReader } from './cell-text';
import { tidyNumeral } from './decimal-numbers';
import { trimSpaces } from './text';
import type { Vector } from './vector';

/** Tests a stored value as a boxed vector holds it, or the text of a span. */
export function missingTest({ missing, base, trim }: ScalarNode): (stored: Value) => boolean {
  if (typeof missing !== 'string') {
    if (Number.isNaN(missing)) return (stored) => Number.isNaN(stored);
    // A calc that can be either an integer or a float gives a bigint where its column has a double.
    const isFloat = typeof missing === 'number' && !Number.isSafeInteger(missing);
    return (stored) => (isFloat && typeof stored === 'bigint' ? Number(stored) : stored) === missing;
  }
  if (base.kind === 'number') return numeralTest(tidyNumeral(missing) ?? '');
  const text = trimSpaces(missing, trim);
  return (stored) => stored === text;
}

/** A number written as text is missing in any notation, so -999 is also -999.00. */
function numeralTest(missing: string): (stored: Value) => boolean {
  const decimal = parseDecimal(missing);
  const nearest = Number(missing);
  return (stored) => {
    if (stored === missing) return true;
    const other = decimal && Number(stored) === nearest ? parseDecimal(String(stored)) : null;
    if (!decimal || !other) return false;
    const places = Math.max(decimal.places, other.places);
    return unitsAt(decimal, places) === unitsAt(other, places);
  };
}

/** Gives a function that empties the missing cells of the node's vectors. Its result is good until the next call. */
export function missingMask(node: ScalarNode): (vector: Vector) => Vector {
  const isMissing = missingTest(node);
  const readSpan = spanReader(storedPresentation(node));
  const getPresent = reusable<Uint8Array>(Uint8Array);
  return (vector) => {
    const present = getPresent((vector.storage === 'span' ? vector.starts : vector.values).length);
    if (vector.present) present.set(vector.present);
    else present.fill(1);
    if (vector.storage === 'number') {
      maskNumbers(vector.values, Number(node.missing), present, Number.isNaN(node.missing));
    } else if (vector.storage === 'int64') {
      if (typeof node.missing !== 'string') maskWords(vector.words, BigInt(node.missing ?? 0), present);
    } else if (vector.storage === 'boxed') {
      for (let i = 0; i < present.length; i++) if (isMissing(vector.values[i])) present[i] = 0;
    } else {
      const { bytes, starts, lengths } = vector;
      for (let i = 0; i < present.length; i++) {
        if (isMissing(readSpan(bytes, starts[i], starts[i] + lengths[i]))) present[i] = 0;
      }
    }
    return present.includes(0) ? { ...vector, present } : vector;
  };
}

function maskNumbers(values: Float64Array, missing: number, present: Uint8Array, isNaN: boolean): void {
  for (let i = 0; i < values.length; i++) {
    if (values[i] === missing || (isNaN && values[i] !== values[i])) present[i] = 0;
  }
}

function maskWords(words: Uint32Array, missing: bigint, present: Uint8Array): void {
  const low = Number(BigInt.asUintN(32, missing));
  const high = Number(BigInt.asUintN(32, missing >> 32n));
  for (let i = 0; i < present.length; i++) if (words[2 * i] === low && words[2 * i + 1] === high) present[i] = 0;
}
