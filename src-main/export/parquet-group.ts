/**
 * A row group, with one page for each column. hyparquet-writer does the headers and the compression. Its own encoders
 * take a JavaScript value for each cell, which makes an export about ten times slower.
 */
import type { ParquetWriter } from 'hyparquet-writer';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { mergeDamage, type Damage } from '../decode/damage';
import { sliceLength } from '../decode/batch';
import type { RowSlice } from '../decode/table';
import type { Vector } from '../decode/vector';
import type { Task } from '../jobs/job';
import { chosenColumns, type ColumnChoice } from './options';
import { Arena } from './parquet-arena';
import { parquetTypes, type ParquetType } from './parquet-columns';
import { definitionLevels } from './parquet-encodings';
import { valuesFor, type Values } from './parquet-values';
import { writeInTurn, type Turn } from './turns';

type RowGroup = ParquetWriter['row_groups'][number];
type PageHeader = Parameters<typeof writePageHeader>[1];

export interface WrittenGroup {
  /** The bytes written, or null if the export has stopped. */
  length: number | null;
  /** The group's metadata, whose offsets count from the group's first byte. */
  group: RowGroup;
  damage: Damage | null;
  /** How many values of each column were invalid, and so became null. */
  invalid: number[];
}

/** Encodes and writes one row group. `picks` are those that `chooseTypes` gives. */
export const rowGroupTask: Task<{ choice: ColumnChoice; picks: number[]; slice: RowSlice; turn: Turn }, WrittenGroup> =
  {
    name: 'export-row-group',
    run(table, { choice, picks, slice, turn }) {
      const arena = new Arena();
      const rows = sliceLength(slice);
      const columns = chosenColumns(table, choice);
      const chunks = columns.map((column, c) => new Chunk(column.name, parquetTypes(column)[picks[c]], rows, arena));
      let damage: Damage | null = null;
      for (const batch of table.batches(slice)) {
        damage = mergeDamage(damage, batch.damage);
        columns.forEach((column, c) => chunks[c].add(batch.read(column), batch.count));
      }
      const pages = new Pages();
      const written = chunks.map((chunk) => chunk.write(pages));
      const group: RowGroup = {
        columns: written,
        num_rows: BigInt(rows),
        total_byte_size: written.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n),
      };
      return {
        length: writeInTurn(turn, [pages.joined(arena)]),
        group,
        damage,
        invalid: chunks.map(({ invalid }) => invalid),
      };
    },
  };

const SAMPLE_BYTES = 8192;

/** Compression is slowest where it gains little, so a sample must lose a third. */
function compressesWell(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(bytes.length >> 1, (bytes.length >> 1) + SAMPLE_BYTES);
  return snappyCompress(sample).length < (sample.length * 2) / 3;
}

/** The pages of a group, which stay in pieces until they are all there, so that their bytes are copied once. */
class Pages {
  length = 0;
  readonly #pieces: Uint8Array[] = [];

  /** Gives the bytes that compression saved. */
  add(header: Omit<PageHeader, `${string}_page_size`>, body: Uint8Array[], compress: boolean): number {
    const packed = compress ? [snappyCompress(Buffer.concat(body))] : body;
    const writer = new ByteWriter();
    writePageHeader(writer, { ...header, uncompressed_page_size: sizeOf(body), compressed_page_size: sizeOf(packed) });
    this.#pieces.push(writer.getBytes(), ...packed);
    this.length += writer.offset + sizeOf(packed);
    return sizeOf(body) - sizeOf(packed);
  }

  joined(arena: Arena): Uint8Array {
    const bytes = arena.take(Uint8Array, this.length);
    let at = 0;
    for (const piece of this.#pieces) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }
}

const sizeOf = (pieces: Uint8Array[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

/** A column chunk, which is Parquet's name for one column of a row group. */
class Chunk {
  invalid = 0;
  #added = 0;
  #nulls = 0;
  readonly #present: Uint8Array;
  readonly #values: Values;

  constructor(
    private readonly name: string,
    private readonly type: ParquetType,
    rows: number,
    arena: Arena,
  ) {
    this.#present = arena.take(Uint8Array, rows).fill(1);
    this.#values = valuesFor(type, rows, arena);
  }

  add(vector: Vector, count: number): void {
    const { present } = vector;
    const first = this.#added;
    this.#added += count;
    for (let i = 0; present && i < count; i++) if (present[i] === 0) this.#markNull(first + i);
    if (this.#values.pushAll?.(vector, count)) return;
    for (let i = 0; i < count; i++) {
      if (present?.[i] === 0) continue;
      const value = this.type.value(vector, i) ?? null;
      if (value !== null) {
        this.#values.push(value);
        continue;
      }
      this.#markNull(first + i);
      this.invalid++;
    }
  }

  #markNull(row: number): void {
    this.#present[row] = 0;
    this.#nulls++;
  }

  write(pages: Pages): RowGroup['columns'][number] {
    const { name } = this;
    const { type = 'BYTE_ARRAY' } = this.type.element;
    const { bytes, encoding, dictionary, bounds } = this.#values.encode();
    const compress = compressesWell(bytes);
    const start = pages.length;
    let saved = 0;
    if (dictionary) {
      const dictionary_page_header = { num_values: dictionary.count, encoding: 'PLAIN' } as const;
      saved += pages.add({ type: 'DICTIONARY_PAGE', dictionary_page_header }, [dictionary.bytes], compress);
    }
    const dataStart = pages.length;
    const data_page_header = {
      num_values: this.#added,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    } as const;
    const levels = definitionLevels(this.#nulls > 0 ? this.#present : null, this.#added);
    saved += pages.add({ type: 'DATA_PAGE', data_page_header }, [levels, bytes], compress);
    return {
      file_offset: 0n,
      meta_data: {
        type,
        path_in_schema: [name],
        encodings: dictionary ? ['RLE', 'PLAIN', encoding] : ['RLE', encoding],
        codec: compress ? 'SNAPPY' : 'UNCOMPRESSED',
        num_values: BigInt(this.#added),
        total_compressed_size: BigInt(pages.length - start),
        total_uncompressed_size: BigInt(pages.length - start + saved),
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: dictionary && BigInt(start),
        statistics: { ...bounds, null_count: BigInt(this.#nulls) },
      },
    };
  }
}
