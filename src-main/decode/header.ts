/** Reads a layout's header: its values at once, and its sections only as far as to know where they lie. */
import type { Column } from '../layout/column';
import { compileHeader, compileSection } from '../layout/compile';
import { BytegridError } from '../messages/errors';
import { ALL, type Field, type Layout } from '../layout/format';
import { entryOf, naturalAlignment, outermost } from '../layout/items';
import { LIMITS } from '../layout/limits';
import { alignUp, type Plan } from '../layout/plan';
import { Scope, valueTypeOf, type Constant, type Constants } from '../layout/scope';
import { LayoutLocation } from '../layout/location';
import { isTable } from '../layout/table-names';
import { grouped, plural } from '../messages/wording';
import type { Source } from '../source/source';
import type { Span } from './batch';
import { PlainFramer, SOUND, UNREADABLE } from './framing';
import { RecordBatch } from './record-batch';
import { extendIndex } from './record-index';
import { Stream } from './stream';
import { operandGetter } from './values';

/** An offset that may be known only once the records before it have been found. */
type Offset = () => number | null;

/** One of the header's values, which is the only row of its batch. */
export interface HeaderValue {
  column: Column;
  batch: RecordBatch;
}

export class Header {
  /** `$size`, and every value as `header.x`. */
  readonly constants: Constants;
  readonly values: HeaderValue[] = [];
  readonly sections: Stream[] = [];
  /** The plan of the fields before the first section, and then that of each later field, section or not. */
  readonly plans: Plan[] = [];
  /** The bytes of the fields before the first section. */
  readonly size: number;
  /** The bytes elsewhere that its fields take, through `from` or after a section. */
  readonly spans: Span[] = [];
  /** What is wrong with fields after a section, which a file that was cut short does not have. */
  readonly notes: string[] = [];
  readonly #constants: Map<string, Constant>;
  readonly #scope: Scope;
  readonly #ends: Offset[] = [];

  /** A layout with no header has one of no bytes. */
  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
  ) {
    const fields = layout.header ?? [];
    const firstSection = fields.some(isTable) ? fields.findIndex(isTable) : fields.length;
    this.constants = this.#constants = new Map([['$size', { type: 'integer', value: source.size }]]);
    this.#scope = new Scope(this.constants, 'header');
    this.size = this.#readFields(0, firstSection, 0);
    let next: Offset = () => this.size;
    this.#ends.push(next);
    for (let index = firstSection; index < fields.length; index++) next = this.#place(fields[index], index, next);
  }

  /** Gives the offset at which the header's furthest field or section ends. */
  readonly end: Offset = () => {
    const ends = this.#ends.map((end) => end());
    return ends.includes(null) ? null : ends.reduce((most: number, end) => Math.max(most, Number(end)), 0);
  };

  get usesFileSize(): boolean {
    return this.#scope.usesFileSize || this.plans.some((plan) => plan.usesFileSize);
  }

  /** Takes a section or a field after one, and gives the offset at which the next field follows. */
  #place(field: Field, index: number, following: Offset): Offset {
    const { item, placing } = entryOf(field, index, new LayoutLocation().at('header'), outermost(this.layout), '');
    const location = (option: string): LayoutLocation => item.location.at(2).at(option);
    const isCut = this.notes.length > 0;
    const isThere = placing.if === undefined || this.#scope.condition(placing.if, location('if')) === true;
    const option = isTable(field) && placing.from !== undefined ? 'from' : 'at';
    const amount = placing[option];
    const given = amount === undefined ? null : this.#scope.fixed(amount, location(option), isCut || !isThere);
    const align = this.layout.align === 'natural' && placing.from === undefined ? naturalAlignment(item.type) : 1;
    const start: Offset = () => {
      const offset = given ?? following();
      return offset === null || given !== null ? offset : alignUp(offset, align);
    };

    let end: Offset;
    if (isTable(field)) {
      const [first] = item.counts;
      const count = !first
        ? 1
        : first.amount === ALL
          ? Infinity
          : this.#scope.fixed(first.amount, first.location, isCut || !isThere);
      end = this.#addSection(index, start, isThere ? count : 0);
    } else {
      const offset = start() ?? (placing.from === undefined ? this.#scanTo(start, item.location) : 0);
      const size = this.#readFields(index, index + 1, offset);
      this.spans.push({ offset, length: size });
      end = () => offset + size;
    }
    if (!isThere || placing.from !== undefined) return following;
    this.#ends.push(end);
    return end;
  }

  #addSection(index: number, start: Offset, count: number): Offset {
    const plan = compileSection(this.layout, index, this.constants, count === 0);
    const stream = new Stream(this.source, plan, { start, end: null, count }, {});
    this.plans.push(plan);
    this.sections.push(stream);
    let end: number | null = null;
    // It is kept, as each of many sections would otherwise ask all those before it.
    return () => (end ??= endOfSection(stream));
  }

  /** A value after a section of varying size can be read only once that has been followed to its end. */
  #scanTo(start: Offset, location: LayoutLocation): number {
    for (const stream of this.sections) {
      if (!stream.index.complete) stream.index = extendIndex(stream.index, stream.scan(LIMITS.recordBytes));
      const offset = start();
      if (offset !== null) return offset;
      if (!stream.index.complete) break;
    }
    const limit = `the limit of ${grouped(LIMITS.recordBytes)} bytes`;
    return location.fail(
      `It follows a section of varying size that is longer than ${limit}. Give it "at".`,
      undefined,
      'data',
    );
  }

  /** Reads the fields from `first` up to `end`, which lie at an offset, and gives their size. */
  #readFields(first: number, end: number, offset: number): number {
    const { source } = this;
    const plan = compileHeader(this.layout, first, end, this.constants);
    const framer = new PlainFramer(source, plan, source.size, true);
    this.plans.push(plan);
    framer.readAhead = plan.root.size ?? 4096;
    const verdict = framer.examine(Math.min(offset, source.size), 0, [], false);
    if (verdict !== SOUND) {
      const problem = `The header does not fit this file of ${plural(source.size, 'byte')}: ${framer.reason}.`;
      if (this.sections.length === 0 || verdict !== UNREADABLE)
        throw new BytegridError('data', problem, { path: ['header'] });
      if (this.notes.length === 0) this.notes.push(problem);
      for (const [path, node] of plan.scalars)
        this.#constants.set(`header.${path}`, { type: valueTypeOf(node), value: null });
      return 0;
    }

    const [table] = plan.tables;
    const batch = new RecordBatch({ source, plan, table }, 1);
    const { frame } = batch;
    for (const pointer of plan.pointers) this.#follow(framer, pointer);
    batch.add(framer, 0);
    batch.completed().next();
    batch.select(0);
    for (const column of table.columns) this.values.push({ column, batch });
    for (const [path, node] of plan.scalars) {
      if (path.includes('[]')) continue;
      const get = operandGetter(node);
      this.#constants.set(`header.${path}`, {
        type: valueTypeOf(node),
        // Read only when an expression asks, since a header can hold megabytes of text.
        get value() {
          return get(frame);
        },
      });
    }
    return framer.length;
  }

  /** Fetches a pointer while the file is surely open. Padding is only noted, so it may have any size. */
  #follow({ frame, pointers }: PlainFramer, pointer: Plan['pointers'][number]): void {
    const { node, anchor } = pointer;
    const offset = frame.startOf(anchor) < 0 ? null : pointers.addressOf(frame, pointer);
    if (offset === null || pointers.sourceOf(pointer) !== this.source) return;
    const isPadding = node.kind === 'scalar' && node.base.kind === 'pad' && node.size !== null;
    pointers.reach = 0;
    if (!isPadding) frame.startOf(node);
    this.spans.push({ offset, length: isPadding ? node.minBytes : Math.max(0, pointers.reach - offset) });
  }
}

/** Where a section ends, or would end if the file were whole. After one that breaks off, nothing can be placed. */
function endOfSection(stream: Stream): number | null {
  const { bounds, plan } = stream;
  if (!stream.hasStarted) return null;
  if (plan.stride !== null && bounds.count < Infinity) return stream.start + bounds.count * plan.stride;
  if (bounds.count === 0) return stream.start;
  if (bounds.count === Infinity) return Math.max(stream.start, stream.end);
  if (!stream.index.complete) return null;
  return stream.count < bounds.count ? Math.max(stream.start, stream.end) : stream.reached;
}
