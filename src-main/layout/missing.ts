/** Works out the stored value that a field's option `missing` stands for. */
import { toInteger, type Integer } from './expression/arithmetic';
import { DOUBLE, nearestFloat } from './floats';
import type { ScalarNode } from './plan';
import { integerOf } from './presentation';
import { valueTypeOf, type Scope } from './scope';
import type { LayoutLocation } from './location';
import { grouped, quoted } from '../messages/wording';

const FLOAT_WORDS = new Map(Object.entries({ nan: NaN, inf: Infinity, '+inf': Infinity, '-inf': -Infinity }));

/** Gives null if no value is missing in this file, because the expression uses an empty value of its header. */
export function resolveMissing(
  node: ScalarNode,
  written: number | string,
  scope: Scope,
  location: LayoutLocation,
): ScalarNode['missing'] {
  const { kind, float = DOUBLE } = node.base;
  const type = valueTypeOf(node);
  const word = String(written).trim().toLowerCase();
  if (kind === 'bool') location.fail('A bool has no value to spare. Use u8 with "enum".');
  if (kind === 'bytes') return word.replace(/0x|\s/g, '');
  if (type === 'text' || kind === 'number') return kind === 'uuid' || kind === 'self-reading' ? word : String(written);
  // Bytes that are no valid number, such as a packed field of zeros, are named as their cell shows them.
  if (type === 'integer' && /^invalid\(\w*\)$/.test(word)) return word;
  const special = FLOAT_WORDS.get(word);
  if (special !== undefined) return type === 'float' ? special : location.fail(`Only a float can be ${word}.`);
  if (/^[a-z/ ]*$/.test(word)) location.fail(`The field holds numbers, so it is never ${quoted(String(written))}.`);

  const { formula, constant } = scope.resolveNumber(written, location);
  if (!constant)
    location.fail('This must be the same in every record. It can use numbers and the values of the header.');
  const value = constant.value as Integer | null;
  if (value === null) return null;
  if (type === 'float') return nearestFloat(Number(value), float);
  // A file's own header may name a value that the field cannot have. In a layout, that is a mistake.
  const refuse = (message: string): null => (formula.operands.size > 0 ? null : location.fail(message));
  if (typeof value === 'number' && !Number.isInteger(value)) return refuse('The field holds only whole numbers.');
  const exact = BigInt(value);
  const integer = integerOf(node);
  if (!integer) return toInteger(exact);
  const { bits, signed } = integer;
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const most = least + (1n << BigInt(bits)) - 1n;
  if (exact >= least && exact <= most) return toInteger(exact);
  // Data sheets give a signed field's value by its bits, as 0x8000.
  if (/^0[xb]/.test(word) && exact === BigInt.asUintN(bits, exact)) return toInteger(BigInt.asIntN(bits, exact));
  return refuse(`The field is never ${grouped(exact)}: its values go from ${grouped(least)} to ${grouped(most)}.`);
}
