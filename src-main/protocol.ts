/**
 * Everything that passes between a window and the main process. The renderer imports these types and nothing else.
 *
 * A window shows one file. The main process owns its state and pushes all of it on every change; the renderer asks
 * for cells and bytes as it needs them. One of the file's tables is on show, and calls that name no other are about it.
 * A `row` is a row's number in its table. A `position` is a place in the view, which is the rows after filter and sort.
 * Both count from 0 and pass 2^32.
 */
import type { Abi } from './c-import/abi';
import type { CDetails } from './c-import/settings';
import type { Guesses } from './formats/guess';
import type { Imported, ImportKind, ImportSettings } from './importers/importer';
import type { Fault } from './messages/errors';
import type { Field, Layout } from './layout/format';
import type { LayoutEdit } from './layout/rename';
import type { PlotSetup, Series, Sort, TableChoice } from './layout/view';
import type { TypeWord } from './layout/vocabulary';
import type { Search, Statistics } from './query/answers';
import type { Plot, PlotColumn, PlotPlace, PlotRequest, PlotValue } from './query/plot/messages';
import type { Grouping } from './query/summary/grouping';
import type { SavedLayout } from './store/layouts';
import type { RecentFile } from './store/recent-files';

export type { Abi, CDetails, RecentFile, SavedLayout };
export type { Guesses };
export type { Imported, ImportKind, ImportSettings, Offer } from './importers/importer';
export type { Fault, LayoutPath, TextRange } from './messages/errors';
export type { Amount, Descriptor, Endian, Field, FieldOptions, Layout, TimeUnit } from './layout/format';
export type * from './layout/view';
export type { Search, Statistics } from './query/answers';
export type * from './query/plot/messages';

export type Reply<T> = { ok: true; value: T } | { ok: false; fault: Fault };

// The document

export type ColumnKind = 'number' | 'time' | 'enum' | 'flags' | 'bool' | 'text' | 'bytes' | 'list';

export interface ColumnInfo {
  name: string;
  /** The name as it is written in a filter, in backticks where it needs them. */
  reference: string;
  type: string;
  /** A few words on how the column is shown, such as `unix-ms`, `enum`, `× 0.001` or `°C`. It may be empty. */
  detail: string;
  kind: ColumnKind;
  /** The field's index in its table's section of the layout, then in each nested descriptor. */
  field: number[];
  offset: number | null;
  size: number | null;
  /** Whether it can be switched between decimal, hex and binary, through its field's `display`. */
  radix: boolean;
  /** The names of an enum's values or of the flags. */
  names?: string[];
  note?: string;
}

/** Where a field of the descriptor lies in its enclosing struct. Null where that differs from record to record. */
export interface FieldInfo {
  offset: number | null;
  size: number | null;
  fields?: FieldInfo[];
}

/** A summary of the rows of one of the file's tables that pass a filter. */
export interface SummarySetup extends Pick<Grouping, 'keys' | 'every' | 'aggregates'> {
  name: string;
  table: string;
  filter: string;
}

/** With `replaces`, the new summary takes the place of the one of that name. */
export type SummaryRequest = Omit<SummarySetup, 'name'> & { replaces?: string };

/** Describes one of the file's tables, or a summary of one. */
export interface TableEntry {
  name: string;
  /** A `field` is a struct or an array with the option `table`. */
  kind: 'field' | 'records' | 'skipped' | 'summary';
  summary?: SummarySetup;
  /** The name of the table whose rows hold this table's rows. */
  parent: string | null;
  section: 'record' | 'header';
  /** The indexes of the table's field, as a column has them. `records` and `skipped` have none. */
  field: number[];
}

export interface TableStatus {
  /** The rows found so far, whatever the filter. */
  rows: number;
  filtered: boolean;
  /** Set for a summary that has not been worked out, whose rows are therefore not known. */
  pending?: boolean;
}

/** The columns of the table on show, and how the layout's fields and the file's records lie. */
export interface TableInfo {
  columns: ColumnInfo[];
  fields: FieldInfo[];
  headerFields: FieldInfo[];
  start: number;
  recordSize: number | null;
}

export interface JobInfo {
  id: number;
  kind: 'unpack' | 'index' | 'summary' | 'filter' | 'sort' | 'find' | 'statistics' | 'plot' | 'export';
  /** What the job is doing, such as `Exporting rig-07.csv`. */
  label: string;
  /** The fraction done, from 0 to 1. */
  progress: number;
  secondsLeft: number | null;
}

/** How a file is packed, by its signature or by its layout. */
export interface PackingInfo {
  kind: Exclude<NonNullable<Layout['unpack']>, 'auto'>;
  /** What users call the packing, such as `Intel HEX`. */
  name: string;
  isCompression: boolean;
  /** Whether the window shows the contents. The file's `size`, and all offsets, are then theirs. */
  isUnpacked: boolean;
}

/** The part of a document's state that changes often, and is sent whole each time. */
export interface Status {
  /** Changes whenever cells or bytes fetched earlier may be wrong. While it stays, the view only gains positions. */
  epoch: number;
  /**
   * The open file, or null if there is none. A `missing` file was deleted while open, and shows nothing until it is
   * back.
   */
  file: { name: string; path: string; size: number; missing: boolean; packing?: PackingInfo } | null;
  /** The status of each table, in the order of the tables in the `shape` event. */
  tables: TableStatus[];
  /** The rows found so far in the table on show. */
  records: number;
  /** The number of positions in the view so far. */
  positions: number;
  /** Whether both counts are final. */
  complete: boolean;
  filter: string;
  sort: Sort | null;
  /** Lasting remarks on the data, such as leftover bytes, or why the layout does not fit the file. */
  notes: string[];
  jobs: JobInfo[];
}

/** What changes with the layout, and with the table on show. All is null or empty while the file has no layout. */
export interface Shape {
  layout: Layout | null;
  tables: TableEntry[];
  /** The name of the table on show. */
  shown: string | null;
  table: TableInfo | null;
}

export interface Page {
  epoch: number;
  rows: number[];
  offsets: number[];
  /** Whether each row's record is damaged or fails a check. */
  invalid: boolean[];
  /**
   * The cells by record, then by requested column. An empty cell is null. Long values are cut short, and end in `…`.
   */
  cells: (string | null)[][];
}

export interface ByteRange {
  offset: number;
  length: number;
}

/** Bytes that belong to one cell, or to one of the header's values (`table` and `row` are then null). */
export interface ByteMark extends ByteRange, Pick<ColumnInfo, 'name' | 'field'> {
  table: string | null;
  row: number | null;
  column: number;
}

/** Bytes that are in no valid record: they were skipped, or their record was kept though it fails a check. */
export interface Flaw extends ByteRange {
  kind: 'skipped' | 'invalid';
}

export interface BytePage {
  epoch: number;
  bytes: Uint8Array;
  /** Where several cells share a byte, the first is the one that the byte leads to. */
  marks: ByteMark[];
  flaws: Flaw[];
}

/** The bytes at an offset as one type, in both byte orders. */
export interface Reading {
  /** The type's name, or a word for how it is shown. */
  type: string;
  /** A field that reads the bytes so, and how many it takes. */
  field: Field;
  size: number;
  little: string;
  big: string;
}

/** The way from a row to the row of another table that it lies in, or to the rows that lie in it. */
export interface RowLink {
  /** A `group` is the rows that a row of a summary stands for. They are given by `filter`, not by `first` and `count`. */
  relation: 'parent' | 'children' | 'group';
  filter?: string;
  table: string;
  first: number;
  count: number;
  /** The whole record, for a link to `records`. */
  bytes?: ByteRange;
}

export interface CellDetail {
  row: number;
  /** The cell's bytes: none for an empty cell or a `calc`, whose offset is the record's. */
  offset: number;
  length: number;
  /** The value as exports write it; cut short, if `cut`, past a million characters. */
  text: string | null;
  cut: boolean;
  /** A filter that matches this value, or null if there can be none. */
  filter: string | null;
  links: RowLink[];
}

/** Positions `from` up to but not including `to`. */
export interface PositionRange {
  from: number;
  to: number;
}

export interface Location {
  /** The table that `row` and `column` are of. For a byte it is the one on show, if that has a cell there. */
  table: string | null;
  /**
   * The row's position in the view. It is null if there is no row, or it is in another table than the one on show, or
   * the filter leaves it out.
   */
  position: number | null;
  row: number | null;
  column: number | null;
  offset: number;
}

/** A question to the file's first records, as some layout would find them. */
export interface Probe {
  layout: object;
  /** The expressions are worked out just after the record's field with this index. */
  after: number;
  expressions: string[];
  /** The greatest number of records to try. */
  most: number;
}

export interface Tally {
  records: number;
  /** The commonest values of each expression, the commonest first. */
  values: { text: string; count: number }[][];
}

export interface ExportChoices {
  format: 'csv' | 'jsonl' | 'parquet';
  columns: number[];
  /** The positions to export, or null for the whole view. */
  range: PositionRange | null;
  raw: boolean;
  guard: boolean;
  excel: boolean;
  delimiter: string;
  decimal?: '.' | ',';
}

/** How rows are written, whichever they are. */
export type ExportManner = Omit<ExportChoices, 'columns' | 'range'>;

export interface ColumnPreview {
  cells: (string | null)[];
  /** The bytes that the field takes, where that is more than none and the same in every row. */
  size: number | null;
}

export interface Renaming {
  /** These set the name, and mend the expressions that use it. */
  edits: LayoutEdit[];
  /** These are the columns of all tables whose names change. */
  columns: Record<'from' | 'to', { table: string; column: string }>[];
  /** These are the `tableChoices` with the new names in them. */
  choices: TableChoice[];
}

export interface FilesExported {
  files: number;
  rows: number;
  /** Why each file that was left out was, with its name. */
  failures: string[];
  notes: string[];
}

/** Calls on the open file. A newer find or statistics call cancels the one before, which fails as `cancelled`. */
export interface DocumentCalls {
  /** Shows the file through a layout, or through none. On a mistake it fails, and the last good table stays. */
  setLayout(args: { layout: Layout | null }): void;
  /** Shows another table. Each table keeps its own filter and sort. */
  showTable(args: { name: string }): void;
  /** Shows the new summary, whose rows come when they are worked out. A mistake fails, and changes nothing. */
  addSummary(args: SummaryRequest): void;
  removeSummary(args: { name: string }): void;
  /**
   * Sets the filter, or clears it with an empty text. A mistake fails with its range in the text, and the view stays.
   */
  setFilter(args: { filter: string }): void;
  /** Fails as `setFilter` would, and changes nothing. */
  checkFilter(args: { filter: string }): void;
  setSort(args: { sort: Sort | null }): void;
  page(args: PositionRange & { columns: number[] }): Page;
  bytes(args: { offset: number; length: number; marks: boolean }): BytePage;
  cell(args: { position: number; column: number }): CellDetail;
  headerValues(): { name: string; type: string; text: string | null; offset: number; length: number }[];
  /** The bytes at an offset as each common type. With a `length`, also as the types that take just so many. */
  interpret(args: { offset: number; length?: number }): Reading[];
  /** The record that holds a byte, or else the last one before it. */
  recordAt(args: { offset: number }): ByteRange | null;
  /** Changes nothing. A mistake in the layout or an expression fails. */
  probe(args: Probe): Tally;
  locate(args: { row: number } | { offset: number }): Location;
  /** The next match, going round past the end. */
  find(args: Search): Location | null;
  /** Gives a column's statistics over the whole view, so it waits for an index or filter to finish. */
  statistics(args: { column: number }): Statistics;
  /** Starts the first pass over new series, and answers with what is known. It cancels the plotter's call before. */
  plot(args: PlotRequest): Plot;
  /** Gives each series' cells at a place, or null where it has no row. */
  plotValues(args: { series: Series[]; place: PlotPlace }): (PlotValue | null)[];
  plotColumns(args: { table: string }): PlotColumn[];
  /** Gives each table that has a filter or a sort. */
  tableChoices(): TableChoice[];
  /** A table that is left out gets no filter and no sort. What does not suit a table is dropped when it is used. */
  setTableChoices(args: { choices: TableChoice[] }): void;
  /** Tries a layout in which a field of the table on show is new or changed. */
  previewColumn(args: { layout: Layout; field: number[] }): ColumnPreview;
  /** Rewrites an expression over the values that the grid shows as one over stored values, for a `calc`. */
  storedExpression(args: { expression: string }): string;
  /** Works out what a new name for the field at a path takes, and changes nothing. */
  planRename(args: { path: (string | number)[]; name: string }): Renaming;
  guess(): Guesses;
  cancel(args: { job: number }): void;
}

// The application

/** The layout in the editor, which may hold a mistake or differ from what is saved. */
export interface Draft {
  text: string;
  /** The id of the saved layout that the draft came from. */
  savedId: number | null;
  /** Whether the draft has edits that are not saved. */
  edited: boolean;
}

/** The user's place in one table. */
export interface TablePlace {
  top: number;
  position: number;
  column: number;
  /** The user's settings for columns, which are known by their names. */
  columns: { name: string; width?: number; hidden?: boolean; pinned?: boolean }[];
}

/** The user's place in a file, remembered with the recent file and across a crash. Its own is in the table on show. */
export interface Place extends TablePlace {
  byteOffset: number;
  follow: boolean;
  plot?: PlotSetup & { hidden: boolean };
  /** The table on show. A place that was stored before files had several tables names none. */
  table?: string;
  others?: (TablePlace & { table: string })[];
}

export type DemoName = 'rig' | 'serial';

/** Sent when a file opens, and again when a renderer starts. */
export interface Opened {
  draft: Draft | null;
  place: Place | null;
  /** Unsaved edits that `draft` took the place of, for the page to keep. */
  displaced?: Draft;
}

export interface Panes {
  editor: { size: number; shown: boolean };
  bytes: { size: number; shown: boolean };
  inspector: { size: number; shown: boolean };
  /** A size of 0 leaves the height to the number of lanes. Whether the plot shows is part of each file's place. */
  plot: { size: number };
}

export interface Vocabulary {
  types: TypeWord[];
  filterFunctions: { name: string; parameters: string }[];
  encodings: string[];
  times: string[];
  fieldOptions: { name: string; meaning: string }[];
  layoutKeys: { name: string; meaning: string }[];
  crcs: { name: string; aliases: string[]; width: number }[];
}

/** A file that says what records hold, such as a C header. Its text is null if it is binary. */
export interface DescriptionFile {
  name: string;
  text: string | null;
}

/** Calls that ask with a dialog give null when the user backs out. */
export interface AppCalls {
  /** The renderer listens: the main process answers by sending `shape`, `status` and `opened`. */
  ready(): { panes: Partial<Panes> | null; platform: string; vocabulary: Vocabulary };
  /** A file that these calls open goes in this window if it is empty, and in a new one if not. */
  openDialog(): void;
  openRecent(args: { id: number }): void;
  openDemo(args: { name: DemoName }): void;
  /** Chooses a packed file's contents or its own bytes, for every layout that has no `unpack`. */
  showContents(args: { shown: boolean }): void;
  recentFiles(): RecentFile[];
  forgetRecent(args: { id: number }): void;
  rememberPlace(args: { place: Place }): void;
  rememberPanes(args: { panes: Partial<Panes> }): void;
  rememberDraft(args: { draft: Draft | null }): void;

  /** A mistake fails with its `path` and its `range` in the text. */
  parseLayout(args: { text: string }): Layout;
  /** Writes a layout as text, even one that has a mistake in it. */
  formatLayout(args: { layout: Layout }): string;
  /** The range of the value at a path, to place a mistake that shows only against the file. */
  layoutRange(args: { text: string; path: (string | number)[] }): { from: number; to: number };
  listLayouts(): SavedLayout[];
  loadLayout(args: { id: number }): Layout;
  /** Saves a layout. With a null `id` it makes a new one, and fails if the name is taken. */
  saveLayout(args: { id: number | null; name: string; layout: Layout }): SavedLayout;
  renameLayout(args: { id: number; name: string }): SavedLayout;
  duplicateLayout(args: { id: number }): SavedLayout;
  deleteLayout(args: { id: number }): void;
  deletedLayouts(): SavedLayout[];
  undeleteLayout(args: { id: number }): SavedLayout;
  /** Newest first. Restoring one is saving it again. */
  layoutRevisions(args: { id: number }): { savedAt: number; layout: Layout }[];
  importLayoutFile(): Layout | null;
  exportLayoutFile(args: { layout: Layout }): { name: string } | null;
  /** Puts the table's layout on the clipboard. */
  copyLayoutAs(args: { language: 'c' | 'numpy' }): void;

  /** Later imports are of this file: a binary one is read again, and a text's includes are looked for beside it. */
  openDescription(): DescriptionFile | null;
  /** Asks for a folder with C's includes. Only one that was chosen here, or offered by an import, counts in `includeDir`. */
  chooseProjectFolder(): string | null;
  /**
   * Tells what kind of description the text is, and imports it. A null text stands for the binary file that was opened.
   * `start` is where the draft's records start. A `struct` or `header` that the description lacks counts as not chosen.
   */
  importDescription(args: { text: string | null; settings: ImportSettings; start: number }): Imported & {
    kind: ImportKind;
  };

  /** Asks where to write, and replies when the export has ended. Its progress is among the jobs. */
  exportRows(args: ExportChoices): { name: string; rows: number; notes: string[] } | null;
  /** Asks for a folder, and writes each table that has rows to a file in it, with all its rows and columns. */
  exportTables(args: ExportManner): { name: string; tables: number; rows: number; notes: string[] } | null;
  /**
   * Asks for other files and where to write, and exports each through the layout. `each` and `joined` take these columns of
   * the table on show, under its filter, and `tables` takes all of every table.
   */
  exportFiles(
    args: ExportManner & { columns: number[]; result: 'each' | 'joined' | 'tables' },
  ): (FilesExported & { name: string }) | null;
  /** The separator and decimal sign that spreadsheets expect in the system's locale. */
  csvSigns(): Pick<ExportManner, 'delimiter' | 'decimal'>;
  /** Shows the last export in the file manager. */
  revealExport(): void;
  /** Asks where to write a picture, which comes in base64. */
  savePlot(args: { png: string }): { name: string } | null;
  /** Puts cells on the clipboard as tab-separated text. */
  copyCells(args: PositionRange & { columns: number[]; header: boolean }): { rows: number; guarded: number };
  copyText(args: { text: string }): void;
}

export type Calls = DocumentCalls & AppCalls;

/** What the native menu asks of the page. */
export type Command =
  | 'save-layout'
  | 'save-layout-as'
  | 'import-layout'
  | 'export-layout'
  | 'import-description'
  | 'guess'
  | 'export'
  | 'export-others'
  | 'summarise'
  | 'undo'
  | 'redo'
  | 'copy'
  | 'copy-with-header'
  | 'select-all'
  | 'filter'
  | 'find'
  | 'find-next'
  | 'go-to'
  | 'columns'
  | 'follow'
  | 'find-table'
  | 'next-table'
  | 'previous-table'
  | 'toggle-editor'
  | 'toggle-bytes'
  | 'toggle-inspector'
  | 'toggle-plot'
  | 'plot'
  | 'shortcuts';

export interface Events {
  /** This event is always followed by a `status` with a new epoch. */
  shape: Shape;
  status: Status;
  opened: Opened;
  /** The plot that a layout keeps, when the file has come to be shown through that layout. */
  plot: PlotSetup;
  /** Something that happened, said once: the file was replaced, a file would not open. */
  notice: { level: 'info' | 'error'; message: string };
  /** Another window or the command line may have changed saved layouts or recent files. */
  storeChanged: null;
  command: Command;
}

/** `window.bytegrid`. No call rejects: a failure is a reply. */
export type Bridge = {
  [Name in keyof Calls]: (...args: Parameters<Calls[Name]>) => Promise<Reply<ReturnType<Calls[Name]>>>;
} & {
  /** Takes the dropped `File` itself, so that the page never names a path. */
  openDropped(file: File): Promise<Reply<void>>;
  /** Does what `openDescription` does with a dropped file, or gives null if the file is data. */
  dropDescription(file: File): Promise<Reply<DescriptionFile | null>>;
  on<Name extends keyof Events>(event: Name, listener: (payload: Events[Name]) => void): () => void;
};
