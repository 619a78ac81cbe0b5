/** The units of `.debug_info`, and the abbreviations that say how their entries are encoded (DWARF 5, section 7.5). */
import type { ByteReader } from './byte-reader';
import { FORM, UNIT_TYPE } from './codes';
import type { DebugSections } from './debug-sections';
import { checkLimit, damaged, hex, refuse } from './problem';

/** What a compiler wrote for one source file, or for one type. Offsets count from the start of `.debug_info`. */
export interface Unit {
  start: number;
  firstEntry: number;
  end: number;
  version: number;
  addressSize: number;
  /** The size in bytes of an offset, which is 4, or 8 in 64-bit DWARF. */
  offsetSize: number;
  abbreviationsAt: number;
  /** A type unit has these: the number by which other units name its type, and the offset of that type's entry. */
  signature?: bigint;
  typeEntry?: number;
}

export interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: number[];
  forms: number[];
  /** The bytes that each value takes, or `VARYING`. */
  sizes: number[];
  /** The values that the abbreviation holds itself, by their index. */
  constants: (bigint | undefined)[];
  /** The bytes that all the values take, or `VARYING`. */
  size: number;
}

export const VARYING = -1;

export function readUnits({ info, typesStart }: DebugSections): Unit[] {
  const units: Unit[] = [];
  for (let start = 0; start + 4 <= info.bytes.length;) {
    const shortLength = info.seek(start).unsigned(4);
    const offsetSize = shortLength === 0xffffffff ? 8 : 4;
    const length = offsetSize === 8 ? info.unsigned(8) : shortLength;
    const end = info.at + length;
    if (end > info.bytes.length) damaged(`the unit at ${hex(start)} of .debug_info runs past the section's end`);
    // Some linkers pad between units with zeros.
    if (length > 0) units.push({ start, end, offsetSize, ...readHeader(info, start, offsetSize, start >= typesStart) });
    checkLimit('units', units.length);
    start = end;
  }
  return units;
}

function readHeader(
  info: ByteReader,
  start: number,
  offsetSize: number,
  isInTypes: boolean,
): Omit<Unit, 'start' | 'end' | 'offsetSize'> {
  const version = info.unsigned(2);
  if (version < 2 || version > 5) {
    refuse(`The unit at ${hex(start)} of .debug_info is of DWARF version ${version}. Bytegrid reads versions 2 to 5.`);
  }
  const type = version === 5 ? info.u8() : isInTypes ? UNIT_TYPE.type : 0;
  const early = version === 5 ? info.u8() : undefined;
  const abbreviationsAt = info.unsigned(offsetSize);
  const header = { version, abbreviationsAt, addressSize: early ?? info.u8() };
  if (header.addressSize < 1 || header.addressSize > 8) damaged(`the unit at ${hex(start)} has no size for addresses`);
  if (type === UNIT_TYPE.skeleton || type === UNIT_TYPE.splitCompile) info.skip(8);
  if (type !== UNIT_TYPE.type && type !== UNIT_TYPE.splitType) return { ...header, firstEntry: info.at };
  return { ...header, signature: info.exact(8), typeEntry: start + info.unsigned(offsetSize), firstEntry: info.at };
}

/** The abbreviations of a unit, by their code. Most recur in every unit, so `known` shares them by their bytes. */
export function readAbbreviations(
  abbrev: ByteReader,
  unit: Unit,
  known: Map<string, Abbreviation>,
): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  const sizes = String.fromCharCode(unit.version, unit.addressSize, unit.offsetSize);
  abbrev.seek(unit.abbreviationsAt);
  while (abbrev.at < abbrev.bytes.length) {
    const code = abbrev.uleb();
    if (code === 0) break;
    const start = abbrev.at;
    abbrev.uleb();
    abbrev.u8();
    for (let isEnd = false; !isEnd;) {
      const attribute = abbrev.uleb();
      const form = abbrev.uleb();
      if (form === FORM.implicitConst) abbrev.uleb();
      isEnd = attribute === 0 && form === 0;
    }
    const key = sizes + abbrev.bytes.toString('latin1', start, abbrev.at);
    let abbreviation = known.get(key);
    if (!abbreviation) known.set(key, (abbreviation = readAbbreviation(abbrev.seek(start), unit)));
    table.set(code, abbreviation);
  }
  return table;
}

function readAbbreviation(abbrev: ByteReader, unit: Unit): Abbreviation {
  const tag = abbrev.uleb();
  const hasChildren = abbrev.u8() !== 0;
  const made: Abbreviation = { tag, hasChildren, attributes: [], forms: [], sizes: [], constants: [], size: 0 };
  for (;;) {
    const attribute = abbrev.uleb();
    const form = abbrev.uleb();
    if (attribute === 0 && form === 0) return made;
    const size = sizeOfForm(form, unit);
    if (form === FORM.implicitConst) made.constants[made.forms.length] = abbrev.exactLeb(true);
    made.attributes.push(attribute);
    made.sizes.push(size);
    checkLimit('attributes', made.forms.push(form));
    made.size = size === VARYING || made.size === VARYING ? VARYING : made.size + size;
  }
}

const FORMS_BY_SIZE = {
  0: [FORM.flagPresent, FORM.implicitConst],
  1: [FORM.data1, FORM.flag, FORM.ref1, FORM.strx1, FORM.addrx1],
  2: [FORM.data2, FORM.ref2, FORM.strx2, FORM.addrx2],
  3: [FORM.strx3, FORM.addrx3],
  4: [FORM.data4, FORM.ref4, FORM.refSup4, FORM.strx4, FORM.addrx4],
  8: [FORM.data8, FORM.ref8, FORM.refSig8, FORM.refSup8],
  16: [FORM.data16],
};
const FIXED_SIZES = new Map<number, number>(
  Object.entries(FORMS_BY_SIZE).flatMap(([size, forms]) => forms.map((form) => [form, Number(size)] as const)),
);
const OFFSET_FORMS = new Set<number>([
  FORM.strp,
  FORM.lineStrp,
  FORM.secOffset,
  FORM.refAddr,
  FORM.strpSup,
  FORM.gnuRefAlt,
  FORM.gnuStrpAlt,
]);
const LEB_FORMS = new Set<number>([
  FORM.sdata,
  FORM.udata,
  FORM.refUdata,
  FORM.strx,
  FORM.addrx,
  FORM.loclistx,
  FORM.rnglistx,
  FORM.gnuAddrIndex,
  FORM.gnuStrIndex,
]);

export function sizeOfForm(form: number, unit: Unit): number {
  if (form === FORM.addr || (form === FORM.refAddr && unit.version === 2)) return unit.addressSize;
  return FIXED_SIZES.get(form) ?? (OFFSET_FORMS.has(form) ? unit.offsetSize : VARYING);
}

/** Reads the length that starts a block. For any other form it reads nothing, and gives undefined. */
export function blockLength(info: ByteReader, form: number): number | undefined {
  if (form === FORM.exprloc || form === FORM.block) return info.uleb();
  if (form === FORM.block1) return info.u8();
  return form === FORM.block2 || form === FORM.block4 ? info.unsigned(form === FORM.block2 ? 2 : 4) : undefined;
}

/** Moves past the first `count` values of an entry. */
export function skipValues(info: ByteReader, unit: Unit, { sizes, forms }: Abbreviation, count: number): void {
  for (let i = 0; i < count; i++) {
    if (sizes[i] !== VARYING) info.at += sizes[i];
    else skipValue(info, unit, forms[i] === FORM.indirect ? info.uleb() : forms[i]);
  }
}

function skipValue(info: ByteReader, unit: Unit, form: number): void {
  if (form === FORM.string) return void info.skipString();
  if (LEB_FORMS.has(form)) return void info.uleb();
  const size = blockLength(info, form) ?? sizeOfForm(form, unit);
  if (size === VARYING) refuse(`At ${hex(info.at)}, .debug_info has a value of the unknown form ${hex(form)}.`);
  info.skip(size);
}
