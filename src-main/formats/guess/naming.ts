/** Turns the readings of a record into fields. */
import { field, padding } from '../../layout/fields';
import type { Descriptor, Field } from '../../layout/format';
import type { Reading } from './reading';

/** This many numbers of one type in a row become an array. */
const SHORTEST_ARRAY = 16;

/**
 * A field is named for what it seems to be and for its offset, which stays true while its neighbours are edited. The
 * first reading lies at the offset `origin`.
 */
export function nameFields(readings: Reading[], usedBits: Uint8Array, origin = 0): Descriptor {
  const record: Descriptor = [];
  for (let i = 0, at = 0; i < readings.length;) {
    const { type, role, size, options } = readings[i];
    let run = 1;
    while (isPlain(readings[i]) && readings[i + run]?.type === type && isPlain(readings[i + run])) run++;
    if (run < SHORTEST_ARRAY) run = 1;
    const isOnly = (role === 'time' || role === 'counter') && readings.filter((r) => r.role === role).length === 1;
    if (run > 1) record.push([`values_${origin + at}`, `${type}[${run}]`]);
    else if (role === 'padding') record.push(quietField(origin + at, usedBits.subarray(at, at + size)));
    else record.push(field(isOnly ? role : `${role}_${origin + at}`, type, options));
    i += run;
    at += run * size;
  }
  return record;
}

function isPlain({ role }: Reading): boolean {
  return role === 'float' || role === 'int' || role === 'noise';
}

/** For bytes that were zero in the rows that were cut. A state or a fault flag can be, and must not be hidden. */
function quietField(at: number, used: Uint8Array): Field {
  const size = used.length;
  if (used.some(Boolean)) return [`rare_${at}`, [1, 2, 4].includes(size) ? `u${size * 8}` : `bytes[${size}]`];
  // Still only a sample was zero, so the bytes stay in sight unless they are few enough to be alignment.
  return size < 8 ? padding(size) : [`zeros_${at}`, `bytes[${size}]`];
}
