/**
 * DWARF's tree of entries, read in place. An entry is a code that picks an abbreviation, and then the values that the
 * abbreviation lists. Its children follow it, up to a code of 0:
 *
 *     02 "sample" 08                   a structure, with a name and a size
 *        03 "time" <uint32_t> 00       a member, with a name, a type and an offset
 *        03 "level" <float> 04
 *        00
 *
 * A large program has tens of millions of entries, so nothing is kept of them, and a value is decoded only when asked
 * for. The registry's ELF packages stop at sections and symbols, and read no types, which is why this is our own.
 */
import { ByteReader } from './byte-reader';
import { ATTRIBUTE, FORM } from './codes';
import type { DebugSections } from './debug-sections';
import { checkLimit, damaged, hex, refuse } from './problem';
import {
  type Abbreviation,
  blockLength,
  readAbbreviations,
  readUnits,
  sizeOfForm,
  skipValues,
  type Unit,
  VARYING,
} from './units';

export interface Entry {
  offset: number;
  tag: number;
  unit: Unit;
  abbreviation: Abbreviation;
  valuesAt: number;
}

/** Units share tables of abbreviations, and a struct's types lie in few units, so the last few tables are kept. */
const KEPT_TABLES = 16;
const KEPT_ABBREVIATIONS = 50_000;

const CONSTANT_FORMS: number[] = [
  FORM.data1,
  FORM.data2,
  FORM.data4,
  FORM.data8,
  FORM.data16,
  FORM.flag,
  FORM.secOffset,
];
const SUPPLEMENT_FORMS: number[] = [FORM.refSup4, FORM.refSup8, FORM.strpSup, FORM.gnuRefAlt, FORM.gnuStrpAlt];

export class Dwarf {
  readonly units: Unit[];
  readonly isLittle: boolean;
  readonly #info: ByteReader;
  readonly #typeUnits = new Map<bigint | undefined, Unit>();
  readonly #tables = new Map<string, Map<number, Abbreviation>>();
  readonly #known = new Map<string, Abbreviation>();
  readonly #strings = new Map<number, string>();
  readonly #stringBases = new Map<Unit, number>();
  #last?: { unit: Unit; table: Map<number, Abbreviation> };
  #abbreviationBytes = 0;
  #stringBytes = 0;
  /** The index, among its entry's values, of the value that `#find` last moved to. */
  #index = 0;

  constructor(private readonly sections: DebugSections) {
    this.#info = sections.info;
    this.isLittle = sections.info.isLittle;
    this.units = readUnits(sections);
    for (const unit of this.units) if (unit.signature !== undefined) this.#typeUnits.set(unit.signature, unit);
  }

  /** Starts a new piece of work, which may again read as many abbreviations as the limit allows. */
  resetLimit(): void {
    this.#abbreviationBytes = 0;
  }

  entryAt(offset: number, unit = this.#unitAt(offset)): Entry {
    const isInside = offset >= unit.firstEntry && offset < unit.end;
    const abbreviation = isInside && this.#abbreviations(unit).get(this.#info.seek(offset).uleb());
    if (!abbreviation) damaged(`.debug_info has no entry at ${hex(offset)}`);
    return { offset, tag: abbreviation.tag, unit, abbreviation, valuesAt: this.#info.at };
  }

  /**
   * Goes through an entry and all that lie below it, and visits those whose tag is `wanted`. The first has depth 0.
   * `parents` holds the offsets of the entries that enclose the visited one, up to its depth.
   */
  walk(
    { offset: first, unit }: Entry,
    wanted: (tag: number) => boolean,
    visit: (entry: Entry, depth: number, parents: readonly number[]) => void,
  ): number {
    const info = this.#info.seek(first);
    const table = this.#abbreviations(unit);
    const parents: number[] = [];
    let depth = 0;
    let count = 0;
    do {
      const offset = info.at;
      const code = info.uleb();
      count++;
      if (code === 0) {
        depth--;
        continue;
      }
      const abbreviation = table.get(code) ?? damaged(`.debug_info has no entry at ${hex(offset)}`);
      const { tag, size, forms, hasChildren } = abbreviation;
      const valuesAt = info.at;
      if (wanted(tag)) visit({ offset, tag, unit, abbreviation, valuesAt }, depth, parents);
      if (size === VARYING) skipValues(info.seek(valuesAt), unit, abbreviation, forms.length);
      else info.at = valuesAt + size;
      if (hasChildren) parents[depth++] = offset;
    } while (depth > 0 && info.at < unit.end);
    return count;
  }

  has({ abbreviation }: Entry, attribute: number): boolean {
    return abbreviation.attributes.includes(attribute);
  }

  /** A constant or a flag. It is undefined if the attribute is absent, or is worked out while the program runs. */
  constant(entry: Entry, attribute: number): bigint | undefined {
    const form = this.#find(entry, attribute);
    if (form === FORM.implicitConst) return entry.abbreviation.constants[this.#index];
    if (form === FORM.flagPresent) return 1n;
    if (form === FORM.sdata || form === FORM.udata) return this.#info.exactLeb(form === FORM.sdata);
    return CONSTANT_FORMS.includes(form) ? this.#info.exact(sizeOfForm(form, entry.unit)) : undefined;
  }

  number(entry: Entry, attribute: number): number | undefined {
    const value = this.constant(entry, attribute);
    return value === undefined ? undefined : Number(value);
  }

  flag(entry: Entry, attribute: number): boolean {
    const form = this.#find(entry, attribute);
    return form === FORM.flag ? this.#info.u8() !== 0 : form !== 0;
  }

  block(entry: Entry, attribute: number): ByteReader | undefined {
    const info = this.#info;
    const length = blockLength(info, this.#find(entry, attribute));
    if (length === undefined) return undefined;
    return new ByteReader(info.bytes.subarray(info.skip(length), info.at), info.isLittle, 'an expression');
  }

  text(entry: Entry, attribute: number = ATTRIBUTE.name): string | undefined {
    const form = this.#find(entry, attribute);
    if (form === 0) return undefined;
    if (form === FORM.string) return this.#info.string();
    const value = this.#unsigned(form, entry.unit);
    if (form === FORM.strp) return this.#string(value);
    if (form === FORM.lineStrp) return this.sections.line_str.seek(value).string();
    const isIndex = form === FORM.strx || form === FORM.gnuStrIndex || (form >= FORM.strx1 && form <= FORM.strx4);
    if (!isIndex) damaged(`the entry at ${hex(entry.offset)} of .debug_info has a name that is no text`);
    const { offsetSize } = entry.unit;
    const at = this.#stringBase(entry.unit) + value * offsetSize;
    return this.#string(this.sections.str_offsets.seek(at).unsigned(offsetSize));
  }

  /** The entry that an attribute refers to. */
  follow(entry: Entry, attribute: number): Entry | undefined {
    const form = this.#find(entry, attribute);
    if (form === 0) return undefined;
    if (form === FORM.refSig8) {
      const unit = this.#typeUnits.get(this.#info.exact(8)) ?? damaged('a type that it refers to is not in it');
      return this.entryAt(unit.typeEntry ?? 0, unit);
    }
    const value = this.#unsigned(form, entry.unit);
    if (form === FORM.refAddr) return this.entryAt(value);
    if (form < FORM.ref1 || form > FORM.refUdata) damaged(`the entry at ${hex(entry.offset)} has a bad reference`);
    return this.entryAt(entry.unit.start + value, entry.unit);
  }

  /** Moves to an attribute's value and gives its form, or 0 if the entry lacks it. */
  #find({ abbreviation, unit, valuesAt }: Entry, attribute: number): number {
    const index = (this.#index = abbreviation.attributes.indexOf(attribute));
    if (index < 0) return 0;
    skipValues(this.#info.seek(valuesAt), unit, abbreviation, index);
    return abbreviation.forms[index] === FORM.indirect ? this.#info.uleb() : abbreviation.forms[index];
  }

  #unsigned(form: number, unit: Unit): number {
    if (SUPPLEMENT_FORMS.includes(form)) {
      refuse(
        'Part of its debug information was moved to another file, as dwz does. Use the file from before that step.',
      );
    }
    const size = sizeOfForm(form, unit);
    return size === VARYING ? this.#info.uleb() : this.#info.unsigned(size);
  }

  #string(offset: number): string {
    let text = this.#strings.get(offset);
    if (text === undefined) {
      text = this.sections.str.seek(offset).string();
      checkLimit('nameBytes', (this.#stringBytes += text.length + 32));
      this.#strings.set(offset, text);
    }
    return text;
  }

  #stringBase(unit: Unit): number {
    let base = this.#stringBases.get(unit);
    if (base === undefined) {
      // A .dwo file's offsets start right after their table's header, which only version 5 has.
      const implied = this.sections.isSplit && unit.version < 5 ? 0 : 2 * unit.offsetSize;
      base = this.number(this.entryAt(unit.firstEntry, unit), ATTRIBUTE.strOffsetsBase) ?? implied;
      this.#stringBases.set(unit, base);
    }
    return base;
  }

  #unitAt(offset: number): Unit {
    let low = 0;
    for (let high = this.units.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.units[middle].start <= offset) low = middle;
      else high = middle;
    }
    return this.units[low];
  }

  #abbreviations(unit: Unit): Map<number, Abbreviation> {
    if (this.#last?.unit === unit) return this.#last.table;
    const key = [unit.abbreviationsAt, unit.version, unit.addressSize, unit.offsetSize].join();
    let table = this.#tables.get(key);
    if (!table) {
      const { abbrev } = this.sections;
      table = readAbbreviations(abbrev, unit, this.#known);
      if (this.#known.size > KEPT_ABBREVIATIONS) this.#known.clear();
      checkLimit('abbreviations', (this.#abbreviationBytes += Math.max(0, abbrev.at - unit.abbreviationsAt)));
      if (this.#tables.size === KEPT_TABLES) this.#tables.clear();
      this.#tables.set(key, table);
    }
    this.#last = { unit, table };
    return table;
  }
}
