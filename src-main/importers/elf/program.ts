/** The structs of one ELF file: their names, and the layout of each. */
import { basename } from 'node:path';
import { Describer } from '../../c-import/describe';
import { Problem } from '../../c-import/problem';
import type { Composite } from '../../c-import/types';
import type { Layout } from '../../layout/format';
import { didYouMean, oneOf, plural, quoted } from '../../messages/wording';
import type { Source } from '../../source/source';
import type { Imported } from '../importer';
import { resultOf } from '../result';
import { Catalogue } from './catalogue';
import { ATTRIBUTE } from './codes';
import { adviceFor, hasSection, readDebugSections } from './debug-sections';
import { Dwarf, type Entry } from './dwarf';
import { ElfFile, MACHINE } from './elf-file';
import { refuse } from './problem';
import { TypeReader } from './types';

/** One of the different structs that go by one name. */
export interface Variant {
  /** The name that chooses this variant, such as `entry@logger.c`. */
  name: string;
  result: Imported['result'];
}

const MOST_SUGGESTED = 8;

/** Definitions are compared until they have cost about this many entries read and characters written. */
const MOST_COMPARED = 20_000_000;
const MOST_VARIANTS = 100;
const UNUSED_TYPES =
  'A compiler leaves out the structs that no code uses, unless it gets -fno-eliminate-unused-debug-types.';

/** The names that C and C++ keep for their libraries. */
const isReserved = (name: string): boolean => /^(std::|_[_A-Z])/.test(name);

export class Program {
  /** The program's own structs come first, in the order of the file. */
  readonly structs: string[];
  readonly notes: string[];
  readonly #pointerSize: number | undefined;
  readonly #stabsAdvice: string;

  private constructor(
    file: ElfFile,
    private readonly dwarf: Dwarf,
    private readonly catalogue: Catalogue,
  ) {
    const names = [...catalogue.byName.keys()];
    const { failures } = catalogue;
    this.structs = [...names.filter((name) => !isReserved(name)), ...names.filter(isReserved)];
    this.notes = failures
      .slice(0, 1)
      .map((first) => `The structs of ${plural(failures.length, 'unit')} are missing. ${first}`);
    this.#pointerSize = file.machine === MACHINE.avr ? 2 : undefined;
    this.#stabsAdvice = hasSection(file, '.stab') ? adviceFor(file) : '';
    if (names.length === 0) refuse(failures[0] ?? `Its debug information holds no struct. ${this.#whyMissing(true)}`);
  }

  /** Nothing of `source` is used once this has resolved. */
  static async read(source: Source): Promise<Program> {
    const file = new ElfFile(source);
    const dwarf = new Dwarf(await readDebugSections(file));
    return new Program(file, dwarf, await Catalogue.of(dwarf));
  }

  /** The listed name that the user means. Spaces and outer scopes may be left out, and `struct` may come first. */
  resolve(typed: string): string {
    if (this.catalogue.byName.has(typed)) return typed;
    const compact = (name: string): string => name.replaceAll(' ', '');
    const wanted = compact(typed.trim().replace(/^(struct|class|union)\s+|^::/, ''));
    const same = this.structs.find((name) => compact(name) === wanted);
    const inner = same ? [same] : this.structs.filter((name) => compact(name).endsWith(`::${wanted}`));
    if (inner.length === 1) return inner[0];
    const listed = (names: string[]): string => oneOf(names.slice(0, MOST_SUGGESTED).map(quoted));
    if (inner.length > 1)
      refuse(`${plural(inner.length, 'struct')} are named ${quoted(typed)}. Choose one, such as ${listed(inner)}.`);
    const similar = this.structs.filter((name) => compact(name).toLowerCase().includes(wanted.toLowerCase()));
    const hint = similar.length > 0 ? ` Did you mean ${listed(similar)}?` : didYouMean(typed, this.structs);
    return refuse(`There is no struct named ${quoted(typed)}.${hint || ` ${this.#whyMissing(false)}`}`);
  }

  /**
   * C lets each source file have its own struct of a name, and switches can make one header mean two things. Those that
   * can be read come first. `unchecked` counts the definitions that were too many to compare.
   */
  variants(name: string): { variants: Variant[]; unchecked: number } {
    this.dwarf.resetLimit();
    const offsets = this.catalogue.byName.get(name) ?? [];
    const byContents = new Map<string, Variant>();
    let checked = 0;
    for (let cost = 0; checked < offsets.length && cost < MOST_COMPARED && byContents.size < MOST_VARIANTS; checked++) {
      const entry = this.dwarf.entryAt(offsets[checked]);
      const types = new TypeReader(this.dwarf, this.catalogue, this.#pointerSize);
      const result = resultOf(() => this.#layoutOf(types.structAt(entry), name, types.remarks));
      const contents = JSON.stringify(result);
      cost += types.entryCount + contents.length + (result.ok ? 0 : MOST_COMPARED / MOST_VARIANTS);
      if (byContents.has(contents)) continue;
      const stem = `${name}@${this.#sourceFileOf(entry)}`;
      const isTaken = [...byContents.values()].some((other) => other.name === stem);
      byContents.set(contents, { name: isTaken ? `${stem}-${byContents.size + 1}` : stem, result });
    }
    const variants = [...byContents.values()].sort((a, b) => Number(b.result.ok) - Number(a.result.ok));
    return { variants, unchecked: offsets.length - checked };
  }

  #layoutOf(type: Composite, name: string, remarks: Set<string>): Layout {
    if (type.members.length === 0 || type.size === 0) refuse(`${quoted(name)} has no members to show.`);
    const endian = this.dwarf.isLittle ? 'little' : 'big';
    const describer = new Describer(endian);
    try {
      const record = describer.describe(type);
      const note = [...remarks, ...describer.remarks].slice(0, MOST_SUGGESTED).join(' ');
      return { format: 1, name: name.slice(0, 200), ...(note && { note }), endian, record };
    } catch (error) {
      if (error instanceof Problem) refuse(error.message);
      throw error;
    }
  }

  #sourceFileOf({ unit }: Entry): string {
    const path = this.dwarf.text(this.dwarf.entryAt(unit.firstEntry, unit)) ?? 'unit';
    return basename(path.replaceAll('\\', '/')).replaceAll('@', '_');
  }

  #whyMissing(hasNone: boolean): string {
    const [unit] = this.dwarf.units;
    const root = unit && this.dwarf.entryAt(unit.firstEntry, unit);
    const split = root && (this.dwarf.text(root, ATTRIBUTE.dwoName) ?? this.dwarf.text(root, ATTRIBUTE.gnuDwoName));
    if (split) return `Its types are in files such as ${quoted(split)}: open that, or build without -gsplit-dwarf.`;
    return this.#stabsAdvice || `${hasNone ? 'Build it with -g, as -g1 writes no types. ' : ''}${UNUSED_TYPES}`;
  }
}
