/** A table's rows as lines of CSV or JSON. */
import type { Batch } from '../decode/batch';
import { mergeDamage, type Damage } from '../decode/damage';
import type { RowSlice, Table } from '../decode/table';
import type { Column } from '../layout/column';
import { columnCells, type ColumnCells } from './column-cells';
import { separators, type Dialect } from './dialect';
import { cellStride, KernelMemory } from './kernel-memory';
import { EXCEL } from './notes';
import { workspaceFor } from './workspace';

/** What was noticed in the rows written so far. The sets hold the names of columns. */
export interface Findings {
  guarded: number;
  damage: Damage | null;
  longNumbers: Set<string>;
  longTexts: Set<string>;
}

export function noFindings(): Findings {
  return { guarded: 0, damage: null, longNumbers: new Set(), longTexts: new Set() };
}

export function addFindings(total: Findings, more: Findings): void {
  total.guarded += more.guarded;
  total.damage = mergeDamage(total.damage, more.damage);
  for (const name of more.longNumbers) total.longNumbers.add(name);
  for (const name of more.longTexts) total.longTexts.add(name);
}

/** Text is handed on when this much has gathered, which bounds memory whatever a slice turns into. */
const BUFFER_BYTES = 8 * 2 ** 20;

export class RowText {
  readonly #memory: KernelMemory;
  readonly #formats: ColumnCells[];
  readonly #separators: number;
  readonly #separatorBytes: number;
  readonly #isDelimited: boolean;
  readonly #quotes: number;
  #buffer: number | undefined;

  /** Several of one dialect may share a kernel. */
  constructor(
    private readonly table: Table,
    private readonly columns: Column[],
    private readonly dialect: Dialect,
    memory = new KernelMemory(),
  ) {
    this.#memory = memory;
    memory.top = memory.floor;
    memory.setDialect(dialect);
    const texts = separators(
      columns.map(({ name }) => name),
      dialect,
    );
    this.#separators = memory.putTexts(texts);
    this.#separatorBytes = Buffer.byteLength(texts.join(''));
    this.#isDelimited = !dialect.json && Buffer.byteLength(dialect.delimiter) === 1;
    this.#quotes = memory.copyIn(Buffer.from('""'));
    this.#formats = columns.map((column) => columnCells(column, table.leaves?.[column.index], memory, dialect));
    memory.floor = memory.top;
  }

  /** The lines of one batch in UTF-8, which are good until the kernel is next used. */
  linesOf(batch: Batch, findings: Findings): Buffer {
    const { cells, length } = this.#makeCells(batch, findings);
    const start = this.#memory.reserve(length);
    return this.#memory.bytes.subarray(start, this.#join(start, cells, batch.count));
  }

  /** Yields whole lines in UTF-8. Each piece is good until the next is asked for. */
  *pieces(slice: RowSlice, findings: Findings): Generator<Buffer> {
    const memory = this.#memory;
    memory.top = memory.floor;
    // A full buffer for each of a thousand small files would keep the garbage collector busy.
    const room = Math.min(BUFFER_BYTES, 2 ** 16 + 4 * this.table.source.size);
    const buffer = (this.#buffer ??= memory.reserve(room));
    memory.floor = memory.top;
    let end = buffer;
    for (const batch of this.table.batches(slice)) {
      const { cells, length } = this.#makeCells(batch, findings);
      if (end > buffer && end + length > buffer + room) {
        yield memory.bytes.subarray(buffer, end);
        end = buffer;
      }
      if (length <= room) {
        end = this.#join(end, cells, batch.count);
      } else {
        const start = memory.reserve(length);
        yield memory.bytes.subarray(start, this.#join(start, cells, batch.count));
      }
    }
    yield memory.bytes.subarray(buffer, end);
  }

  #join(to: number, cells: number, rows: number): number {
    const { calls } = this.#memory;
    const stride = cellStride(rows);
    const columns = this.columns.length;
    return this.#isDelimited
      ? calls.joinDelimited(to, cells, stride, rows, columns, this.dialect.lineEnd === '\r\n')
      : calls.joinRows(to, cells, stride, rows, this.#separators, columns);
  }

  /** Gives the address of the cells, and the length of the lines that they will make. */
  #makeCells(batch: Batch, findings: Findings): { cells: number; length: number } {
    const { columns, dialect } = this;
    const memory = this.#memory;
    const { calls } = memory;
    const stride = cellStride(batch.count);
    memory.top = memory.floor;
    const cells = memory.reserve(stride * columns.length);
    const space = workspaceFor(batch, memory);
    findings.damage = mergeDamage(findings.damage, batch.damage);
    let length = batch.count * this.#separatorBytes;
    for (let i = 0; i < columns.length; i++) {
      findings.guarded += this.#formats[i](batch, cells + i * stride, space);
      // Readers skip a line with nothing on it.
      if (columns.length === 1) calls.fillBlank(this.#quotes, this.#quotes + 2);
      length += calls.totalLength();
      if (!dialect.excel) continue;
      const { longNumbers, longTexts } = findings;
      const { name } = columns[i];
      if (!longNumbers.has(name) && calls.hasNumberLongerThan(EXCEL.digits, dialect.decimalComma === true))
        longNumbers.add(name);
      if (calls.hasTextLongerThan(EXCEL.characters)) longTexts.add(name);
    }
    findings.guarded += calls.takeGuarded();
    return { cells, length };
  }
}
