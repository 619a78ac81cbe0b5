/** The importer of COBOL copybooks. */
import { EBCDIC_PAGES } from '../../layout/ebcdic';
import { BytegridError } from '../../messages/errors';
import type { Layout } from '../../layout/format';
import { didYouMean, grouped, plural, quoted } from '../../messages/wording';
import type { Importer, ImportSettings, Offer } from '../importer';
import { resultOf } from '../result';
import { type Fail, failIn } from '../text-place';
import { framingOf, lineEndAfter, showsAscii, showsIeeeFloats, statedConventions } from './conventions';
import { FieldWriter } from './fields';
import { type Item, readItems } from './items';
import { checkLimit } from './limits';
import { flattened, type Placed, placeRecord } from './placement';
import { extentOf, framed, recordsIn, type Sample, sampleOf } from './records';
import { COBOL_CHOICES, type CobolSettings, type Conventions } from './settings';
import { splitWords } from './words';

export const read: Importer = ({ text, name, settings, data }) => {
  const fail = failIn(text, name);
  const start = { from: 0, to: 0 };
  checkLimit('characters', text.length, (message) => fail(start, message));
  const records = new Map<string, Item>();
  for (const item of readItems(splitWords(text, fail), fail)) {
    const stem = item.name ?? 'FILLER';
    records.set(records.has(stem) ? `${stem}#${records.size + 1}` : stem, item);
  }
  const structs = [...records.keys()];
  if (structs.length === 0) fail(start, 'The copybook describes no item.');
  const wanted = settings.struct ?? structs.find((key) => records.get(key)?.children.length) ?? structs[0];
  const struct = structs.find((key) => key.toUpperCase() === wanted.toUpperCase()) ?? wanted;
  const reading = new CopybookReading(settings, sampleOf(data), fail);
  const result = resultOf(() => {
    const record = records.get(struct);
    if (record) return reading.layoutOf(struct, record, [...records.values()]);
    throw new BytegridError('layout', `There is no record named ${quoted(wanted)}.${didYouMean(wanted, structs)}`);
  });
  return { structs, struct, result, notes: reading.notes, offers: reading.offers, conventions: reading.conventions };
};

const RDW_MEANINGS: Record<Conventions['rdw'], string> = {
  ibm: '',
  exclusive: ' whose length leaves out its own 4 bytes',
  little: ' whose length is little-endian and leaves out its own 4 bytes',
};

/** Makes the layout of one record, and collects what the user should know of each convention that it rests on. */
class CopybookReading {
  readonly notes: string[] = [];
  readonly offers: Offer[] = [];
  readonly conventions: Conventions;

  constructor(
    private readonly settings: ImportSettings,
    private readonly sample: Sample | undefined,
    private readonly fail: Fail,
  ) {
    this.conventions = statedConventions(settings);
  }

  layoutOf(name: string, item: Item, all: Item[]): Layout {
    const { conventions, sample } = this;
    let record = this.#place(item);
    const varying = this.#findFraming(record);
    const isFixed = conventions.recfm === 'f';
    const hasTable = flattened(record).some((part) => part.item.occurs?.counter);
    const isTight = conventions.odo === 'tight' && hasTable;
    const size = isFixed && !isTight ? this.#fixedSize(record, all) : undefined;
    if (this.#findFloats(record, size === undefined ? varying : sample && slices(sample.bytes, size)))
      record = this.#place(item);

    // A record that can take several forms may stop where a shorter one ends.
    const fixedPart = flattened(record).find((part) => part.item.occurs?.counter)?.offset ?? record.size;
    const mayBeShort =
      !isFixed && (record.children.at(-1)?.isShared || varying?.some(({ length }) => length < fixedPart));
    const choices = {
      slides: conventions.odo !== 'full',
      extent: mayBeShort ? extentOf(conventions) : undefined,
    };
    const writer = new FieldWriter(record, choices, this.fail);
    const fields = writer.describe();
    this.notes.push(...writer.notes);
    const longest = (varying ?? []).reduce((most, { length }) => Math.max(most, length), 0);
    if (longest > record.size) {
      this.notes.push(
        `Records have up to ${plural(longest, 'byte')}, of which the copybook describes ${grouped(record.size)}.`,
      );
      fields.push(['', 'pad[0]', { at: record.size }], ['other bytes', 'bytes[*]']);
    }
    this.#offerOthers(record, size, writer.hasItemsAfterTable, hasTable);

    const layout = { format: 1, name, endian: conventions.endian } as const;
    if (!isFixed) return { ...layout, record: framed(name, fields, conventions, !!mayBeShort) };
    return { ...layout, ...(size !== undefined && (hasTable || size > record.size) && { size }), record: fields };
  }

  #place(item: Item, change: CobolSettings = {}): Placed {
    return placeRecord(item, { ...this.conventions, ...change }, this.fail);
  }

  /** Gives the sample's records, if they vary in length. */
  #findFraming(record: Placed): Buffer[] | undefined {
    const { sample, settings, conventions } = this;
    if (!sample) return undefined;
    const found = framingOf(sample, settings, record.size);
    const suggested = found ?? framingOf(sample, {}, record.size);
    if (!found && settings.recfm && settings.recfm !== 'f') {
      this.notes.push(`The file does not start with the descriptor words of --recfm ${settings.recfm}.`);
    }
    if (!suggested) return undefined;
    const { recfm, rdw } = suggested;
    const shown = `Each record starts with a descriptor word${RDW_MEANINGS[rdw]}${recfm === 'vb' ? ', in blocks' : settings.recfm === 'vb' ? ', but there are no blocks' : ''}`;
    const flags = `--recfm ${recfm}${rdw === 'ibm' ? '' : ` --rdw ${rdw}`}`;
    if (!found) {
      this.offers.push({ text: `${shown}.`, label: 'Read it that way', flags, change: suggested });
      return undefined;
    }
    if (recfm !== conventions.recfm || rdw !== conventions.rdw)
      this.notes.push(`${shown}, so the file is read as with ${flags}.`);
    Object.assign(conventions, found);
    return recordsIn(sample, found) ?? undefined;
  }

  /** The records of one file all take the room of the largest that its copybook describes. */
  #fixedSize(record: Placed, all: Item[]): number {
    const { sample } = this;
    const lineEnd = sample ? lineEndAfter(sample, record.size) : 0;
    if (lineEnd > 0) this.notes.push('A line end follows each record, and is passed over.');
    if (!sample || lineEnd > 0 || sample.size % record.size === 0) return record.size + lineEnd;
    const sizes = all.map((item) => this.#sizeOrNothing(item));
    const largest = sizes.reduce((most, size) => Math.max(most, size), record.size);
    if (sample.size % largest !== 0) return record.size;
    this.notes.push(`The file divides into records of ${plural(largest, 'byte')}, the size of the copybook's largest.`);
    return largest;
  }

  #sizeOrNothing(item: Item, change?: CobolSettings): number {
    try {
      return this.#place(item, change).size;
    } catch (error) {
      if (error instanceof BytegridError) return 0;
      throw error;
    }
  }

  /** Tells whether the data changed the convention. */
  #findFloats(record: Placed, records: Buffer[] | undefined): boolean {
    const { conventions } = this;
    const hasFloats = flattened(record).some(({ storage }) => storage?.dependsOn === 'floats');
    if (!hasFloats || this.settings.floats) return false;
    const isIeee = conventions.floats === 'ibm' && showsIeeeFloats(records ?? [], certainFloats(record));
    if (isIeee) {
      conventions.floats = 'ieee';
      this.notes.push(
        "The COMP-1 and COMP-2 values are not IBM's hexadecimal floats, so they are read as with --floats ieee.",
      );
    } else if (conventions.floats === 'ibm') {
      this.#offer("COMP-1 and COMP-2 are read as IBM's hexadecimal floats.", 'Read IEEE floats', 'floats', 'ieee');
    } else this.#offer('COMP-1 and COMP-2 are read as IEEE floats.', "Read IBM's floats", 'floats', 'ibm');
    return isIeee;
  }

  #offerOthers(record: Placed, size: number | undefined, hasItemsAfterTable: boolean, hasTable: boolean): void {
    const { sample, settings, conventions } = this;
    if (!settings.encoding && sample && showsAscii(sample)) {
      this.#offer(
        'The text is read as EBCDIC (cp037), but the file looks like ASCII.',
        'Read it as ASCII',
        'encoding',
        'latin1',
      );
    }
    const isNative = flattened(record).some(({ storage }) => /endian|floats/.test(storage?.dependsOn ?? ''));
    if (!settings.endian && isNative && !EBCDIC_PAGES.includes(conventions.encoding)) {
      this.#offer(
        'COMP-5 and floats are read as little-endian, as on a PC.',
        'Read them as big-endian',
        'endian',
        'big',
      );
    }
    if (!settings.odo && hasItemsAfterTable) {
      const text =
        "The items after an OCCURS DEPENDING ON are read right after its last occurrence, as IBM's compiler puts them.";
      this.#offer(text, 'Leave room for every occurrence', 'odo', 'full');
    }
    if (!sample || size === undefined || sample.size % size === 0) return;
    const problem = `The file does not divide into records of ${plural(size, 'byte')}`;
    for (const binarySize of settings.binarySize ? [] : COBOL_CHOICES.binarySize) {
      const other = this.#sizeOrNothing(record.item, { binarySize });
      if (sample.size % other !== 0) continue;
      return this.#offer(
        `${problem}, but does with smaller binary items.`,
        `Use sizes ${binarySize}`,
        'binarySize',
        binarySize,
      );
    }
    if (hasTable && !settings.odo) {
      this.#offer(`${problem}. Its records may be only as long as their items.`, 'Read them that way', 'odo', 'tight');
    }
  }

  #offer<Key extends keyof Conventions>(text: string, label: string, key: Key, value: Conventions[Key]): void {
    const flag = key === 'binarySize' ? 'binary-size' : key;
    this.offers.push({ text, label, flags: `--${flag} ${value}`, change: { [key]: value } });
  }
}

const MOST_SAMPLED = 2000;

function slices(bytes: Buffer, size: number): Buffer[] {
  const length = Math.min(Math.floor(bytes.length / size), MOST_SAMPLED);
  return Array.from({ length }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

/** The floats that are at the same place in every record, and whose bytes are never anything else. */
function certainFloats(record: Placed): Placed[] {
  const fixedUntil = flattened(record).find(({ item }) => item.occurs?.counter)?.offset ?? Infinity;
  const own = (placed: Placed): Placed[] => (placed.isShared ? [] : [placed, ...placed.children.flatMap(own)]);
  return own(record).filter(({ storage, offset }) => storage?.dependsOn === 'floats' && offset < fixedUntil);
}
