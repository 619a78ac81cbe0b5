/** Reads the records, the header and the sections of a layout, as objects of stored values. */
import type { Rules } from '../decode/cursor';
import { openDataset, type Dataset } from '../decode/dataset';
import type { Stream } from '../decode/stream';
import type { Tree } from '../decode/tree';
import { compileRecord } from '../layout/compile';
import { BytegridError } from '../messages/errors';
import type { Field, Layout } from '../layout/format';
import type { Node, Plan } from '../layout/plan';
import { isTable, tableNameOf } from '../layout/table-names';
import { parseType } from '../layout/types';
import { didYouMean, oneOf, quoted } from '../messages/wording';
import { memorySource, type Source } from '../source/source';
import type { Extent, Flaw } from './extent';
import { generateReader, type GeneratedReader } from './generated-reader';
import { RecordIterator, type Reading } from './record-iterator';
import { checkedOffset, RecordSeries } from './record-series';
import { valueReader } from './stored-values';

/** Bytes in memory, or a file. */
export type Input = Uint8Array | Source;

/** For a plan that serves one input only, generating a reader pays from about this many bytes on. */
const GENERATE_FROM_BYTES = 16 * 1024;
/** How much is scanned at a time for the end of a section whose elements vary in size. */
const SCAN_BYTES = 16 * 2 ** 20;
const EVERYWHERE = { start: 0, end: Infinity, count: Infinity };

export class LayoutReader {
  /** From one record to the next, or null if that depends on the bytes. */
  readonly size: number | null;
  /** This is null for a layout that has to be compiled for each input, because it depends on its header or its size. */
  readonly #series: RecordSeries | null;
  /** The records of `#series` as `decode` reads them, which passes over none. */
  readonly #single: RecordSeries | null;
  /** These are generated when they are first wanted. */
  #readMany: GeneratedReader | null | undefined;
  #readOne: GeneratedReader | null | undefined;
  readonly #progress = { offset: 0 };

  /** Takes a valid layout. With `isWrapped`, the value is that of the record's only member. */
  constructor(
    readonly layout: Layout,
    private readonly isWrapped = false,
  ) {
    const isFixed = [layout.header, layout.start, layout.end, layout.count].every((part) => part === undefined);
    const plan = isFixed && !JSON.stringify(layout).includes('$size') ? planOf(layout) : null;
    this.#series = plan && new RecordSeries(plan, layout, EVERYWHERE, isWrapped);
    this.#single =
      plan && layout.invalid ? new RecordSeries(plan, keeping(layout), EVERYWHERE, isWrapped) : this.#series;
    this.size = plan ? plan.stride : strideInAnyBuffer(layout);
  }

  /** Gives the record at an offset, and throws unless that is whole and valid. */
  decode(bytes: Uint8Array, offset: number | undefined): Tree {
    if (this.#readOne === undefined)
      this.#readOne = this.#series && generateReader(this.#series.plan, 'bytes', this.isWrapped);
    const at = offset === undefined ? 0 : offset;
    if (this.#readOne !== null && Number.isInteger(at) && at >= 0) {
      const value = this.#readOne(bytes, null, at, bytes.length, this.#progress);
      if (value !== undefined) return value;
    }
    return this.#decodeByCursor(bytes, offset);
  }

  records(input: Input, extent: Extent): Reading {
    if (this.layout.record.length === 0) return this.#wholeFile(input, extent);
    if (!this.#series) return readingOf(this.#seriesIn(input, this.layout), input, extent);
    if (this.#readMany === undefined) this.#readMany = generateReader(this.#series.plan, 'view', this.isWrapped);
    return readingOf(this.#series, input, extent, this.#readMany);
  }

  /** The header's values, without its sections. */
  header(input: Input): Record<string, Tree> {
    return Object.fromEntries(headerValues(openDataset(sourceOf(input), this.layout)));
  }

  /** The elements of the section that has this name as a table or as a field. */
  section(input: Input, name: string, extent: Extent): Reading {
    const fields = this.#sectionFields;
    const names = fields.map(tableNameOf);
    const index = names.includes(name) ? names.indexOf(name) : fields.findIndex((field) => field[0] === name);
    if (index < 0) {
      const choices = names.length > 0 ? `${didYouMean(name, names)} Choose ${oneOf(names)}.` : ' The layout has none.';
      throw new BytegridError('usage', `There is no section ${quoted(name)}.${choices}`);
    }
    return sectionReading(openDataset(sourceOf(input), this.layout), index, input, extent);
  }

  get #sectionFields(): Field[] {
    return this.layout.header?.filter(isTable) ?? [];
  }

  #decodeByCursor(bytes: Uint8Array, offset: number | undefined): Tree {
    const extent = { offset, count: 1, onFlaw: refuse };
    const reading =
      this.layout.record.length === 0
        ? this.#wholeFile(bytes, extent)
        : readingOf(this.#single ?? this.#seriesIn(bytes, keeping(this.layout)), bytes, extent, null);
    const [value] = allOf(reading);
    return value;
  }

  #seriesIn(input: Input, rules: Rules): RecordSeries {
    const dataset = openDataset(sourceOf(input), this.layout);
    return seriesOf(dataset, dataset.streams[dataset.streams.length - 1], rules, this.isWrapped);
  }

  /** A layout with only sections has one record: its header, with each section in its place. */
  #wholeFile(input: Input, { offset = 0, count = 1, ...tolerance }: Extent): Reading {
    if (checkedOffset(offset, sourceOf(input).size) > 0) {
      if (!(input instanceof Uint8Array))
        throw new BytegridError('usage', 'The layout has only sections, which take no offset.');
      return this.#wholeFile(input.subarray(offset), { count, ...tolerance });
    }
    const dataset = openDataset(sourceOf(input), this.layout);
    const values = new Map(headerValues(dataset));
    this.#sectionFields.forEach((field, index) => {
      const elements = allOf(sectionReading(dataset, index, input, tolerance));
      values.set(field[0], isArray(field) ? elements : (elements[0] ?? null));
    });
    const names = (this.layout.header ?? []).map(([name]) => name).filter((name) => values.has(name));
    const record = Object.fromEntries(names.map((name) => [name, values.get(name) as Tree]));
    return listed(count > 0 ? [record] : []);
  }
}

function sourceOf(input: Input): Source {
  return input instanceof Uint8Array ? memorySource(input) : input;
}

function keeping({ framing }: Rules): Rules {
  return { framing, invalid: 'keep' };
}

function refuse({ message }: Flaw): never {
  throw new BytegridError('data', message);
}

function isArray([, type, options]: Field): boolean {
  return options?.count !== undefined || (typeof type === 'string' && parseType(type).dimensions.length > 0);
}

function listed(values: Tree[]): Reading {
  return { offset: 0, generated: null, rest: () => values.values() };
}

function allOf(reading: Reading): Tree[] {
  return [...RecordIterator.of<Tree>(() => reading)];
}

/** Without `read`, it generates a reader if there is enough to read. */
function readingOf(series: RecordSeries, input: Input, extent: Extent, read?: GeneratedReader | null): Reading {
  const source = sourceOf(input);
  const offset = series.firstOffset(source.size, extent);
  if (offset === null) return listed([]);
  const { plan, bounds, isWrapped } = series;
  const end = Math.min(bounds.end, source.size);
  const count = extent.count ?? bounds.count;
  const isLong = Math.min(end - offset, count * (plan.stride ?? 64)) >= GENERATE_FROM_BYTES;
  const reader = read === undefined && isLong ? generateReader(plan, 'view', isWrapped) : read;
  return {
    offset,
    generated: reader ? { read: reader, input, end, count } : null,
    rest: (from) => series.records(source, extent, from),
  };
}

function seriesOf(dataset: Dataset, stream: Stream, rules: Rules, isWrapped: boolean): RecordSeries {
  while (!stream.hasStarted) dataset.extend(dataset.scan(SCAN_BYTES));
  const { plan, start, end, bounds } = stream;
  return new RecordSeries(plan, rules, { start, end, count: bounds.count }, isWrapped);
}

function sectionReading(dataset: Dataset, index: number, input: Input, extent: Extent): Reading {
  const stream = dataset.header.sections[index];
  // A file that was cut short may lack the field that gives the count, which then passes for 0.
  if (!extent.allowLeftover && stream.bounds.count === 0) checkHeader(dataset);
  if (stream.bounds.count === 0) return listed([]);
  // A section's elements must not run on into what follows it, whatever count the caller gives.
  const count = extent.count === undefined ? undefined : Math.min(extent.count, stream.bounds.count);
  return readingOf(seriesOf(dataset, stream, {}, true), input, { ...extent, count });
}

function checkHeader({ header }: Dataset): void {
  if (header.notes.length > 0) throw new BytegridError('data', header.notes[0], { path: ['header'] });
}

function headerValues(dataset: Dataset): [string, Tree][] {
  checkHeader(dataset);
  const batches = new Set(dataset.header.values.map(({ batch }) => batch));
  return [...batches].flatMap(({ subject, frame }) => Object.entries(valueReader(subject.plan.root)(frame) as object));
}

/**
 * Fixed arrays are best kept whole, which no limit on columns touches. But they must be written out as a table has them
 * for an expression such as `v[0]`, for `previous`, and for elements that can take no bytes.
 */
function planOf(layout: Layout): Plan {
  const tryCompiling = (longestColumnArray?: number): Plan | null => {
    try {
      return compileRecord(layout, new Map(), longestColumnArray);
    } catch {
      return null;
    }
  };
  const whole = tryCompiling(0);
  if (whole?.memoryCount === 0 && !hasVaryingArray(whole.root)) return whole;
  return tryCompiling() ?? whole ?? compileRecord(layout, new Map());
}

function hasVaryingArray(node: Node): boolean {
  if (node.kind === 'scalar') return false;
  if (node.kind !== 'list') return node.members.some((member) => hasVaryingArray(member.node));
  return (typeof node.count === 'number' && node.element.size === null) || hasVaryingArray(node.element);
}

/** A record that uses the header or `$size` does not compile without them, and so has none. */
function strideInAnyBuffer(layout: Layout): number | null {
  if (layout.record.length === 0) return null;
  try {
    return planOf(layout).stride;
  } catch {
    return null;
  }
}
