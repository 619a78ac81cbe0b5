/** An instance of the kernel, and the placing of things in its memory. */
import { bytesOf } from '../decode/arrays';
import { BytegridError } from '../messages/errors';
import type { Dialect } from './dialect';
import kernelBytes from './kernel/index.ts?assemblyscript';

type Address = number;

/** The exports of kernel/index.ts, where each is described. */
export interface KernelCalls {
  memory: WebAssembly.Memory;
  firstFree(): Address;
  setDialect(json: boolean, guard: boolean, delimiter: number): void;
  setPowersOfTen(at: Address): void;

  beginColumn(cells: Address, states: Address, rows: number): void;
  resumeColumn(cells: Address, states: Address, rows: number): void;
  declinedCount(): number;
  fillEmpty(start: Address, end: Address): void;
  fillBlank(start: Address, end: Address): void;
  quoteCells(): void;
  pointsToCommas(): void;
  totalLength(): number;
  hasNumberLongerThan(digits: number, decimalComma: boolean): number;
  hasTextLongerThan(characters: number): number;

  areAllSet(slots: Address, step: number): number;
  placeFixed(bytes: Address, slots: Address, step: number, length: number): void;
  placeWalked(
    bytes: Address,
    slots: Address,
    ends: Address,
    step: number,
    offset: number,
    length: number,
    to: Address,
  ): number;
  placePascalText(to: Address): void;
  placeWordsReversed(to: Address, length: number): void;
  readIntegers(values: Address, skip: number, up: number, width: number, little: boolean, signed: boolean): void;
  readSingles(values: Address, little: boolean): void;
  readBools(values: Address): void;
  readVarints(values: Address, signed: boolean): void;
  readPacked(values: Address, length: number): void;
  readZoned(values: Address, length: number): void;

  emptyIntegers(values: Address, missing: bigint): void;
  emptyDoubles(values: Address, missing: number): void;
  integersToDoubles(values: Address, signed: boolean): void;
  scaleDoubles(values: Address, scale: number, add: number): void;
  scaleIntegers(values: Address, factor: bigint, addend: bigint, lowest: bigint, span: bigint): void;
  oleToMilliseconds(values: Address): void;
  declineUnlessSingle(values: Address): void;

  INTEGER_SLOT: WebAssembly.Global;
  DECIMAL_SLOT: WebAssembly.Global;
  RADIX_SLOT: WebAssembly.Global;
  FLOAT_SLOT: WebAssembly.Global;
  TIME_SLOT: WebAssembly.Global;
  formatIntegers(values: Address, slots: Address, signed: boolean): void;
  formatDecimals(values: Address, slots: Address, places: number): void;
  formatRadix(values: Address, slots: Address, hex: boolean, bits: number): void;
  formatBools(values: Address, slot: Address): void;
  formatFloats(values: Address, slots: Address, precision: number, minExponent: number): void;
  formatTimes(values: Address, slots: Address, places: number): void;
  formatFloatTimes(values: Address, slots: Address, unitPlaces: number): void;
  nameValues(values: Address, table: Address, entries: number): void;

  setArena(at: Address): void;
  arenaEnd(): Address;
  takeGuarded(): number;
  formatFlags(values: Address, table: Address, entries: number, bits: number): void;
  formatUtf8(trim: number): void;
  formatSingleBytes(characters: Address, trim: number): void;
  formatUtf16(bigEndian: boolean, trim: number): void;
  formatBytes(): void;
  formatUuids(): void;

  joinRows(to: Address, cells: Address, stride: number, rows: number, separators: Address, columns: number): Address;
  joinDelimited(to: Address, cells: Address, stride: number, rows: number, columns: number, crlf: boolean): Address;
  placeElements(starts: Address, counts: Address, size: number): void;
  joinLists(counts: Address, cells: Address, stride: number, separators: Address, columns: number): void;
}

export const CELL_BYTES = 8;

/** The bytes from one column's cells to the next: an odd number of cache lines, so that a row's do not compete for one. */
export function cellStride(rows: number): number {
  return (Math.ceil((rows * CELL_BYTES) / 64) | 1) * 64;
}

const PAGE = 65_536;
/** The kernel reads and writes whole blocks and pairs of values, up to this far past the end of what it is given. */
const SLACK = 32;
/** Addresses come back from the kernel as signed 32-bit numbers. */
const MOST_BYTES = 2 ** 31 - PAGE;

let compiled: WebAssembly.Module | undefined;

/** Memory is a stack: `reserve` pushes, and setting `top` to an earlier value pops. */
export class KernelMemory {
  readonly calls = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(kernelBytes)))
    .exports as unknown as KernelCalls;
  /** `bytes` and `view` are replaced when the memory grows, so neither may be held across a `reserve`. */
  bytes = Buffer.from(this.calls.memory.buffer);
  view = new DataView(this.calls.memory.buffer);
  top: Address = this.calls.firstFree();
  /** What lies below this stays from one batch to the next. */
  floor: Address = this.top;
  readonly #constants = new Map<unknown, unknown>();

  reserve(length: number): Address {
    const start = Math.ceil(this.top / 16) * 16;
    this.top = start + length + SLACK;
    if (this.top > this.bytes.length) this.#grow();
    return start;
  }

  copyIn(values: ArrayBufferView): Address {
    const start = this.reserve(values.byteLength);
    this.copyTo(start, values);
    return start;
  }

  copyTo(start: Address, values: ArrayBufferView): void {
    this.bytes.set(bytesOf(values), start);
  }

  /** Lets the kernel write `count` cells from `length` bytes of text in all, and keeps only what it used. */
  withArena(length: number, count: number, write: () => void): void {
    // At worst a byte of another encoding becomes one of UTF-8, which JSON then escapes with six.
    this.calls.setArena(this.reserve(7 * length + 8 * count));
    write();
    this.top = this.calls.arenaEnd();
  }

  /** Writes a text, and at `entry` its start and length, as in a cell. */
  putText(entry: Address, text: string): void {
    const start = this.reserve(text.length < PAGE ? text.length * 3 : Buffer.byteLength(text));
    const length = this.bytes.write(text, start);
    this.top = start + length;
    this.view.setUint32(entry, start, true);
    this.view.setUint32(entry + 4, length, true);
  }

  copyEntry(from: Address, to: Address): void {
    this.view.setUint32(to, this.view.getUint32(from, true), true);
    this.view.setUint32(to + 4, this.view.getUint32(from + 4, true), true);
  }

  /** Gives the address of an entry for each text. */
  putTexts(texts: string[]): Address {
    const entries = this.reserve(texts.length * CELL_BYTES);
    texts.forEach((text, i) => this.putText(entries + i * CELL_BYTES, text));
    return entries;
  }

  setDialect({ json, guard, delimiter }: Dialect): void {
    this.calls.setDialect(json, guard, Buffer.from(delimiter)[0]);
  }

  /** A table that columns share, made on first use. For use before the first batch, while nothing is popped. */
  constant<T>(key: unknown, make: () => T): T {
    if (!this.#constants.has(key)) this.#constants.set(key, make());
    return this.#constants.get(key) as T;
  }

  #grow(): void {
    if (this.top > MOST_BYTES) {
      throw new BytegridError(
        'data',
        'A row is too long to export: its text needs more than 2 GB. Choose fewer columns.',
      );
    }
    const size = Math.min(this.top * 1.5, MOST_BYTES);
    this.calls.memory.grow(Math.ceil((size - this.bytes.length) / PAGE));
    this.bytes = Buffer.from(this.calls.memory.buffer);
    this.view = new DataView(this.calls.memory.buffer);
  }
}
