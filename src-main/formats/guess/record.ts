/** Cuts a record into the fields that describe it in the fewest bits. */
import type { Endian } from '../../layout/format';
import { byteReadings, wordReadings } from './numbers';
import type { Reading } from './reading';
import type { Rows } from './rows';
import { textReadings } from './text';

/** Each field costs this many bits. */
const FIELD_BITS = 2;
/** A number costs this many bits more off a multiple of its size, unless the record is packed. */
const UNALIGNED_BITS = 1.2;
/** The cost in bits of a field in the other byte order, which a few formats have. */
const OTHER_ORDER_BITS = 6;

export interface Cut {
  endian: Endian;
  readings: Reading[];
  bits: number;
}

/** The best cut in each byte order that makes a difference, the better first. */
export function cutRecord(rows: Rows): Cut[] {
  const texts = textReadings(rows);
  const little = new Cutter('little', rows.size);
  const big = new Cutter('big', rows.size);
  for (let at = rows.size - 1; at >= 0; at--) {
    const orderless = texts[at].concat(byteReadings(rows, at));
    const asLittle = wordReadings(rows, at, true);
    const asBig = wordReadings(rows, at, false);
    little.choose(at, orderless.concat(asLittle), asBig);
    big.choose(at, orderless.concat(asBig), asLittle);
  }
  const hasOrder = ({ readings }: Cut): boolean => readings.some((reading) => isNumber(reading) && reading.size > 1);
  return [little.cut(), big.cut()]
    .filter((cut) => cut.endian === 'little' || hasOrder(cut))
    .sort((a, b) => a.bits - b.bits);
}

/** Finds the cheapest cut in one byte order, from the record's end backwards. */
class Cutter {
  /** These hold, for each offset, the bits of the cheapest cut from there to the end, and that cut's first reading. */
  readonly #rest: Float64Array;
  readonly #chosen: Reading[];
  readonly #unalignedBits: number;

  constructor(
    readonly endian: Endian,
    readonly size: number,
  ) {
    this.#rest = new Float64Array(size + 1).fill(Infinity, 0, size);
    this.#chosen = new Array<Reading>(size);
    this.#unalignedBits = size % 2 === 0 ? UNALIGNED_BITS : UNALIGNED_BITS / 4;
  }

  /**
   * Chooses the reading at an offset, once every later offset has been done. `foreign` are the readings in the other
   * byte order.
   */
  choose(at: number, own: Reading[], foreign: Reading[]): void {
    this.#chosen[at] = own[0];
    for (const reading of own) this.#offer(at, reading);
    for (const reading of foreign) {
      const { size, role, type, bits } = reading;
      if (size < 4 || (role !== 'float' && role !== 'counter' && role !== 'time')) continue;
      this.#offer(at, {
        ...reading,
        type: type + (this.endian === 'little' ? 'be' : 'le'),
        bits: bits + OTHER_ORDER_BITS,
      });
    }
  }

  cut(): Cut {
    const readings: Reading[] = [];
    for (let at = 0; at < this.size; at += this.#chosen[at].size) readings.push(this.#chosen[at]);
    // Most machines are little-endian.
    return { endian: this.endian, readings, bits: this.#rest[0] + (this.endian === 'big' ? 0.5 : 0) };
  }

  #offer(at: number, reading: Reading): void {
    const isUnaligned = isNumber(reading) && at % Math.min(reading.size, 4) !== 0;
    const bits = reading.bits + FIELD_BITS + (isUnaligned ? this.#unalignedBits : 0) + this.#rest[at + reading.size];
    if (bits < this.#rest[at]) {
      this.#rest[at] = bits;
      this.#chosen[at] = reading;
    }
  }
}

function isNumber({ role }: Reading): boolean {
  return role !== 'text' && role !== 'padding';
}
