/** The check of every message from a page. The compiler holds this to protocol.ts. */
import * as z from 'zod/mini';
import { ABIS } from '../c-import/abi';
import { PACKINGS } from '../c-import/settings';
import { COBOL_CHOICES } from '../importers/cobol/settings';
import { PLOT_STYLES } from '../layout/view';
import type { Draft, Layout, Panes, Place } from '../protocol';
import type { Requests } from './channels';

const none = z.undefined();
const text = z.string();
const flag = z.boolean();
const index = z.int().check(z.nonnegative());
const id = z.object({ id: index });
const range = { from: index, to: index };
const columns = z.array(index);
const pane = z.object({ size: z.number(), shown: flag });
const sort = z.nullable(z.object({ column: text, descending: flag }));
const span = z.nullable(z.object({ from: z.number(), to: z.number() }));
const buckets = z.int().check(z.gte(1), z.lte(4096));
const series = z.object({
  table: text,
  column: text,
  x: z.union([z.enum(['row', 'offset']), z.object({ column: text })]),
});
const plot = z.object({
  style: z.enum(PLOT_STYLES),
  series: z.array(z.extend(series, { lane: index, colour: index })),
  hidden: flag,
});

/** What is inside is the user's, and `validateLayout` explains its mistakes to them. */
const layout = z.custom<Layout>((value) => typeof value === 'object' && value !== null);

export const TABLE_CHOICES = z.object({ choices: z.array(z.object({ table: text, filter: text, sort })) });

const summary = z.object({
  table: text,
  filter: text,
  keys: z.array(text),
  every: z.nullable(text),
  aggregates: z.array(text),
});

export const SUMMARIES = z.object({ summaries: z.array(z.extend(summary, { name: text })) });

export const DRAFT: z.ZodMiniType<Draft> = z.object({ text, savedId: z.nullable(index), edited: flag });

export const PANES: z.ZodMiniType<Partial<Panes>> = z.object({
  editor: pane,
  bytes: pane,
  inspector: pane,
  // The first release had no plot pane.
  plot: z.optional(z.object({ size: z.number() })),
});

const tablePlace = z.object({
  top: z.number().check(z.nonnegative()),
  position: index,
  column: index,
  columns: z.array(
    z.object({ name: text, width: z.optional(z.number()), hidden: z.optional(flag), pinned: z.optional(flag) }),
  ),
});

export const PLACE: z.ZodMiniType<Place> = z.extend(tablePlace, {
  byteOffset: index,
  follow: flag,
  plot: z.optional(plot),
  table: z.optional(text),
  others: z.optional(z.array(z.extend(tablePlace, { table: text }))),
});

const IMPORT_SETTINGS = z.partial(
  z.object({
    struct: text,
    header: text,
    endian: z.enum(['little', 'big']),
    abi: z.enum(ABIS),
    encoding: text,
    recfm: z.enum(COBOL_CHOICES.recfm),
    rdw: z.enum(COBOL_CHOICES.rdw),
    odo: z.enum(COBOL_CHOICES.odo),
    floats: z.enum(COBOL_CHOICES.floats),
    binarySize: z.enum(COBOL_CHOICES.binarySize),
    pack: z.literal(PACKINGS),
    includeDir: z.array(text),
    define: z.array(text),
    undefine: z.array(text),
    tag: text,
    message: z.array(text),
    messageSize: text,
    array: text,
    arrayCount: text,
  }),
);

const exportManner = z.object({
  format: z.enum(['csv', 'jsonl', 'parquet']),
  raw: flag,
  guard: flag,
  excel: flag,
  delimiter: text,
  decimal: z.optional(z.enum(['.', ','])),
});

export const REQUEST_CHECKS: { [Name in keyof Requests]: z.ZodMiniType<Parameters<Requests[Name]>[0]> } = {
  setLayout: z.object({ layout: z.nullable(layout) }),
  showTable: z.object({ name: text }),
  addSummary: z.extend(summary, { replaces: z.optional(text) }),
  removeSummary: z.object({ name: text }),
  setFilter: z.object({ filter: text }),
  checkFilter: z.object({ filter: text }),
  setSort: z.object({ sort }),
  page: z.object({ ...range, columns }),
  bytes: z.object({ offset: index, length: index.check(z.lte(2 ** 26)), marks: flag }),
  cell: z.object({ position: index, column: index }),
  headerValues: none,
  interpret: z.object({ offset: index, length: z.optional(index) }),
  recordAt: z.object({ offset: index }),
  probe: z.object({ layout, after: index, expressions: z.array(text), most: index }),
  locate: z.union([z.object({ row: index }), z.object({ offset: index })]),
  find: z.union([
    z.object({
      kind: z.enum(['value', 'text']),
      query: text,
      column: z.nullable(index),
      after: z.nullable(z.object({ position: index, column: index })),
    }),
    z.object({ kind: z.literal('bytes'), query: text, after: z.nullable(index) }),
  ]),
  statistics: z.object({ column: index }),
  plot: z.object({
    plotter: z.enum(['pane', 'inspector']),
    series: z.array(series),
    kind: z.enum(['lines', 'scatter']),
    x: span,
    y: span,
    width: buckets,
    height: buckets,
    thorough: flag,
    resume: flag,
  }),
  plotValues: z.object({
    series: z.array(series),
    place: z.union([z.object({ table: text, row: index }), z.object({ x: z.number() })]),
  }),
  plotColumns: z.object({ table: text }),
  tableChoices: none,
  setTableChoices: TABLE_CHOICES,
  previewColumn: z.object({ layout, field: columns }),
  storedExpression: z.object({ expression: text }),
  planRename: z.object({ path: z.array(z.union([text, index])), name: text }),
  guess: none,
  cancel: z.object({ job: index }),

  ready: none,
  openDialog: none,
  openRecent: id,
  openDemo: z.object({ name: z.enum(['rig', 'serial']) }),
  openDropped: z.object({ path: text }),
  showContents: z.object({ shown: flag }),
  recentFiles: none,
  forgetRecent: id,
  rememberPlace: z.object({ place: PLACE }),
  rememberPanes: z.object({ panes: PANES }),
  rememberDraft: z.object({ draft: z.nullable(DRAFT) }),

  parseLayout: z.object({ text }),
  formatLayout: z.object({ layout }),
  layoutRange: z.object({ text, path: z.array(z.union([text, index])) }),
  listLayouts: none,
  loadLayout: id,
  saveLayout: z.object({ id: z.nullable(index), name: text, layout }),
  renameLayout: z.object({ id: index, name: text }),
  duplicateLayout: id,
  deleteLayout: id,
  deletedLayouts: none,
  undeleteLayout: id,
  layoutRevisions: id,
  importLayoutFile: none,
  exportLayoutFile: z.object({ layout }),
  copyLayoutAs: z.object({ language: z.enum(['c', 'numpy']) }),

  openDescription: none,
  chooseProjectFolder: none,
  dropDescription: z.object({ path: text }),
  importDescription: z.object({ text: z.nullable(text), settings: IMPORT_SETTINGS, start: index }),

  exportRows: z.extend(exportManner, { columns, range: z.nullable(z.object(range)) }),
  exportTables: exportManner,
  exportFiles: z.extend(exportManner, { columns, result: z.enum(['each', 'joined', 'tables']) }),
  csvSigns: none,
  revealExport: none,
  savePlot: z.object({ png: text.check(z.startsWith('iVBORw0KGgo')) }),
  copyCells: z.object({ ...range, columns, header: flag }),
  copyText: z.object({ text }),
};

/** A stored value if it passes, which one written by another version may not. */
export function checkedOrNull<T>(check: z.ZodMiniType<T>, value: unknown): T | null {
  return check.safeParse(value).data ?? null;
}
