/** A table's shape, as the window needs it. */
import { RecordTable } from '../decode/record-table';
import type { Table } from '../decode/table';
import { namesOf, type Column, type Presentation } from '../layout/column';
import { decimalText } from '../layout/decimal';
import { nameReference } from '../layout/expression/parse';
import type { FieldOptions } from '../layout/format';
import type { Node } from '../layout/plan';
import type { ColumnInfo, ColumnKind, FieldInfo, TableEntry, TableInfo } from '../protocol';
import { SummaryTable } from '../query/summary';
import { setupOf } from './summaries';

const KINDS: Record<Presentation['kind'], ColumnKind> = {
  integer: 'number',
  float: 'number',
  radix: 'number',
  decimal: 'number',
  linear: 'number',
  numeral: 'number',
  time: 'time',
  'loose-time': 'time',
  enum: 'enum',
  flags: 'flags',
  bool: 'bool',
  text: 'text',
  bytes: 'bytes',
  uuid: 'bytes',
  list: 'list',
};

const LONGEST_SCALING = 14;

export function entryOf(table: Table): TableEntry {
  const { name } = table;
  if (table instanceof SummaryTable)
    return { name, kind: 'summary', parent: null, section: 'record', field: [], summary: setupOf(table) };
  if (!(table instanceof RecordTable)) return { name, kind: 'skipped', parent: null, section: 'record', field: [] };
  return {
    name,
    kind: table.kind,
    parent: table.parent?.name ?? null,
    section: table.part,
    field: [...table.plan.field],
  };
}

export function describeTable(table: Table): TableInfo {
  const { header, records } = table.dataset;
  const [beforeSections, ...later] = header.plans;
  return {
    columns: table.columns.map((column) => describeColumn(column, table.fieldOf(column)?.[2] ?? { unit: column.unit })),
    fields: fieldsOf(records?.stream.plan.root) ?? [],
    headerFields: [
      ...(fieldsOf(beforeSections.root) ?? []),
      // Each section, and each field after one, has a plan of its own, whose offsets count from itself.
      ...later.flatMap(({ root }) => fieldsOf(root) ?? []).map(({ fields }) => ({ offset: null, size: null, fields })),
    ],
    start: records?.stream.start ?? 0,
    recordSize: records?.stream.plan.stride ?? null,
  };
}

function describeColumn(column: Column, options: FieldOptions): ColumnInfo {
  const { name, type, offset, size, show, note } = column;
  return {
    name,
    type,
    offset,
    size,
    note,
    reference: nameReference(name),
    detail: detailOf(show, options),
    kind: KINDS[show.kind],
    field: [...column.field],
    radix: show.kind === 'integer' || show.kind === 'radix',
    names: show.kind === 'enum' || show.kind === 'flags' ? namesOf(column) : undefined,
  };
}

function detailOf(
  show: Presentation,
  { time, enum: names, flags, display, unit, scale, add, encoding }: FieldOptions,
): string {
  const scaling = (scale ?? add) !== undefined && scalingOf(show);
  const words = time ?? (names && 'enum') ?? (flags && 'flags') ?? display ?? scaling;
  return [words, unit, encoding].filter(Boolean).join(' · ');
}

/** The numbers themselves, which may have come from the header, unless they would make the column wide. */
function scalingOf(show: Presentation): string {
  if (show.kind !== 'decimal' && show.kind !== 'linear') return 'scaled';
  const [scale, add] =
    show.kind === 'linear'
      ? [show.scale, show.add]
      : [show.factor, show.addend].map((units) => Number(decimalText({ units, places: show.places })));
  const text = [scale !== 1 && `× ${scale}`, add !== 0 && `${add < 0 ? '−' : '+'} ${Math.abs(add)}`]
    .filter(Boolean)
    .join(' ');
  return text.length > LONGEST_SCALING ? 'scaled' : text;
}

/** The fields of a struct, or of the first struct in an array of them. */
function fieldsOf(node: Node | undefined): FieldInfo[] | undefined {
  if (!node || node.kind === 'scalar') return undefined;
  if (node.kind === 'list') return fieldsOf(node.element);
  if (node.kind === 'array') return fieldsOf(node.members[0]?.node);
  return node.members.map((member) => ({
    offset: member.offset,
    size: member.node.size,
    fields: fieldsOf(member.node),
  }));
}
