/** Gathers the sections of DWARF from an ELF file, and does for an object file what the linker would. */
import type { ByteReader } from './byte-reader';
import { type ElfFile, INDEX_ELSEWHERE, MACHINE, type Section, SECTION_TYPE } from './elf-file';
import { checkLimit, damaged, refuse } from './problem';

const PARTS = ['info', 'abbrev', 'str', 'line_str', 'str_offsets'] as const;
type Part = (typeof PARTS)[number];

export type DebugSections = Record<Part, ByteReader> & {
  /** `.debug_types` follows `.debug_info` in `info`, from this offset on, so that one number names any entry. */
  typesStart: number;
  isSplit: boolean;
};

/** The early debug information of an object file for link-time optimisation has a prefix, and split DWARF a suffix. */
const NAME = /^(\.gnu\.debuglto_)?\.z?debug_(info|types|abbrev|str|line_str|str_offsets)(\.dwo)?$/;

/** The relocations of 8 bytes on big-endian machines: MIPS, PowerPC, IBM Z, SPARC and AArch64, by machine number. */
const WIDE_RELOCATIONS: Record<number, number[] | undefined> = {
  8: [18],
  21: [38],
  22: [22],
  43: [32, 54],
  183: [257],
};

export async function readDebugSections(file: ElfFile): Promise<DebugSections> {
  if (file.machine === MACHINE.tiC2000 || file.machine === MACHINE.tiC5500) {
    refuse('It is for a processor whose bytes have 16 bits, which Bytegrid does not read.');
  }
  if (hasSection(file, '.debug_cu_index'))
    refuse('It is a package of split DWARF. Open one of its .dwo files instead.');
  const all = file.sections.flatMap((section) => {
    const [, prefix = '', part, suffix = ''] = NAME.exec(section.name) ?? [];
    return part && section.type !== SECTION_TYPE.nobits ? [{ section, part, family: prefix + suffix }] : [];
  });
  const infos = all.filter(({ part, section }) => part === 'info' && section.size > 0);
  if (infos.length === 0) refuse(`It has no DWARF debug information. ${adviceFor(file)}`);
  // Where a file has two families, the plain one holds only skeletons or code.
  const { family } = infos.find((info) => info.family !== '') ?? infos[0];
  const named = (wanted: string): Section[] =>
    all.filter((found) => found.part === wanted && found.family === family).map(({ section }) => section);
  const sizeOf = (sections: Section[]): number => sections.reduce((sum, section) => sum + file.sizeOf(section), 0);
  checkLimit('bytes', sizeOf([...PARTS, 'types'].flatMap(named)));

  const placed = new Map<number, Placed>();
  const readers = await Promise.all(
    PARTS.map(async (part) => {
      const sections = part === 'info' ? [...named(part), ...named('types')] : named(part);
      const pieces = await Promise.all(sections.map((section) => file.contents(section)));
      const reader = file.reader(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces), `.debug_${part}`);
      let start = 0;
      sections.forEach(({ index }, i) => {
        placed.set(index, { reader, start, size: pieces[i].length });
        start += pieces[i].length;
      });
      return [part, reader];
    }),
  );
  if (file.isRelocatable) relocate(file, placed);
  const parts = Object.fromEntries(readers) as Record<Part, ByteReader>;
  return { ...parts, typesStart: sizeOf(named('info')), isSplit: family === '.dwo' };
}

export function hasSection({ sections }: ElfFile, name: string): boolean {
  return sections.some((section) => section.name === name);
}

/** Sentences that say how to get debug information with types in it. */
export function adviceFor(file: ElfFile): string {
  if (hasSection(file, '.stab'))
    return 'The compiler wrote STABS, as avr-gcc does for -g: build with -gdwarf-2 instead.';
  if (hasSection(file, '.gnu_debuglink')) {
    return 'It was stripped, and its debug information moved to a separate file: open that one, or build with -g.';
  }
  return `Build it with ${file.machine === MACHINE.avr ? '-gdwarf-2' : '-g'}, and do not strip it.`;
}

/** Where one of the file's sections lies among the others of its name. */
interface Placed {
  reader: ByteReader;
  start: number;
  size: number;
}

/**
 * Types need only the relocations that lead from one debug section into another. On every machine those are plain
 * offsets, so a relocation is known by its symbol, and no table of each machine's relocation types is needed.
 */
function relocate(file: ElfFile, placed: Map<number, Placed>): void {
  const { wordSize, isLittle, machine } = file;
  const symbolTables = new Map<number, Float64Array>();
  let work = 0;
  for (const section of file.sections) {
    const target = placed.get(section.info);
    const hasAddend = section.type === SECTION_TYPE.rela;
    if (!target || (!hasAddend && section.type !== SECTION_TYPE.rel)) continue;
    checkLimit(
      'bytes',
      (work += section.size + (symbolTables.has(section.link) ? 0 : (file.sections[section.link]?.size ?? 0))),
    );
    const symbols = symbolTables.get(section.link) ?? symbolOffsets(file, section.link, placed);
    symbolTables.set(section.link, symbols);
    const list = file.reader(file.stored(section), section.name);
    const { reader } = target;
    for (let previous = -1; list.at < section.size;) {
      const offset = list.unsigned(wordSize);
      const first = list.unsigned(4);
      const second = wordSize === 8 ? list.unsigned(4) : 0;
      const symbol = wordSize === 4 ? first >>> 8 : isLittle && machine !== MACHINE.mips ? second : first;
      const addend = hasAddend ? list.unsigned(wordSize) : 0;
      if (!(symbols[symbol] >= 0)) continue;
      // An offset fits in 32 bits, so of a wider field only the low half changes.
      const at = offset + (!isLittle && wordSize === 8 && WIDE_RELOCATIONS[machine]?.includes(second) ? 4 : 0);
      if (at + 4 > target.size) damaged(`${section.name} points outside its section`);
      // RISC-V and LoongArch write a difference as two relocations of one place.
      const isSubtracted = offset === previous;
      const usesStored = !hasAddend || isSubtracted || machine === MACHINE.xtensa;
      const stored = usesStored ? reader.seek(target.start + at).unsigned(4) : 0;
      const value = (stored + (isSubtracted ? -1 : 1) * (symbols[symbol] + addend)) >>> 0;
      if (isLittle) reader.bytes.writeUInt32LE(value, target.start + at);
      else reader.bytes.writeUInt32BE(value, target.start + at);
      previous = offset;
    }
  }
}

/** The offset of each symbol in its gathered debug section, or -1 for a symbol that lies elsewhere. */
function symbolOffsets(file: ElfFile, index: number, placed: Map<number, Placed>): Float64Array {
  const section = file.sections[index] ?? damaged('its relocations have no symbols');
  const table = file.reader(file.stored(section), section.name);
  const overflow = file.sections.find(({ type, link }) => type === SECTION_TYPE.symbolSections && link === index);
  const largeIndexes = overflow && file.reader(file.stored(overflow), overflow.name);
  const { size, valueAt, indexAt } =
    file.wordSize === 4 ? { size: 16, valueAt: 4, indexAt: 14 } : { size: 24, valueAt: 8, indexAt: 6 };
  return Float64Array.from({ length: Math.floor(section.size / size) }, (_, symbol) => {
    const stated = table.seek(symbol * size + indexAt).unsigned(2);
    const home = placed.get(
      stated === INDEX_ELSEWHERE && largeIndexes ? largeIndexes.seek(symbol * 4).unsigned(4) : stated,
    );
    return home ? home.start + table.seek(symbol * size + valueAt).unsigned(file.wordSize) : -1;
  });
}
