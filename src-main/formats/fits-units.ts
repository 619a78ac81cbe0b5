/** The header and data units of a FITS file: the FITS Standard 4.0, sections 3 and 4. */
import { grouped } from '../messages/wording';
import type { Source } from '../source/source';
import { readText } from './block';
import { damaged } from './known-format';
import { wholeNumber } from './text-header';

const BLOCK = 2880;
const CARD = 80;
/** The headers of all units together are read up to this many blocks. */
const MOST_BLOCKS = 4000;

interface Card {
  /** The card's value, without quotes or outer spaces. */
  value: string;
  comment: string | undefined;
  /** Where the value is in the file. */
  at: number;
  length: number;
}

export class Unit {
  constructor(
    /** The unit's place in the file, where the primary one is 0. */
    readonly number: number,
    readonly cards: Map<string, Card>,
    readonly dataStart: number,
  ) {}

  /** Gives a keyword's value, or an empty string if the keyword is not there. */
  text(key: string): string {
    return this.cards.get(key)?.value ?? '';
  }

  whole(key: string, otherwise?: number): number {
    const value = this.cards.get(key)?.value.replace(/^\+/, '');
    return value === undefined && otherwise !== undefined ? otherwise : wholeNumber(value, 'FITS', `its ${key}`);
  }

  /** The bytes of a table's rows, without its heap. */
  get rowBytes(): number {
    return this.whole('NAXIS1') * this.whole('NAXIS2');
  }

  /** The byte after the padding that fills the last block of its data. */
  get end(): number {
    return this.dataStart + Math.ceil(this.dataSize / BLOCK) * BLOCK;
  }

  get dataSize(): number {
    const axes = this.whole('NAXIS');
    if (axes === 0) return 0;
    let cells = 1;
    // Random groups mark themselves with a first axis of 0.
    for (let n = this.text('GROUPS') === 'T' ? 2 : 1; n <= axes; n++) cells *= this.whole(`NAXIS${n}`);
    const bits = wholeNumber(this.cards.get('BITPIX')?.value.replace(/^[+-]/, ''), 'FITS', 'its BITPIX');
    return (bits / 8) * this.whole('GCOUNT', 1) * (this.whole('PCOUNT', 0) + cells);
  }
}

/** The units in order, as far as their headers are whole. */
export function readUnits(source: Source): Unit[] {
  const units: Unit[] = [];
  let cards = new Map<string, Card>();
  let isOpen = true;
  for (let at = 0, blocks = 0; at < source.size && blocks < MOST_BLOCKS; blocks++) {
    const block = readText(source, at, BLOCK);
    if (!isOpen && !block.startsWith('XTENSION')) break;
    isOpen = readCards(block, at, cards);
    at += BLOCK;
    if (isOpen) continue;
    const unit = new Unit(units.length, cards, at);
    units.push(unit);
    cards = new Map();
    at = unit.end;
  }
  if (isOpen && units.length < 2) {
    const reach = Math.min(source.size, MOST_BLOCKS * BLOCK);
    throw damaged('FITS', `a header has no END within ${grouped(reach)} bytes`);
  }
  return units;
}

/** Whether the header goes on after this block. */
function readCards(block: string, offset: number, cards: Map<string, Card>): boolean {
  for (let at = 0; at + CARD <= block.length; at += CARD) {
    const key = block.slice(at, at + 8).trim();
    if (key === 'END') return false;
    if (block[at + 8] !== '=' || cards.has(key)) continue;
    const rest = block.slice(at + 9, at + CARD);
    const [whole, opening = '', text] = /^( *')((?:[^']|'')*)'/.exec(rest) ?? [rest.split('/', 1)[0]];
    const comment = /\/(.*)/.exec(rest.slice(whole.length))?.[1].trim() || undefined;
    const value = (text?.replaceAll("''", "'") ?? whole).trim();
    cards.set(key, { value, comment, at: offset + at + 9 + opening.length, length: (text ?? whole).length });
  }
  return true;
}
