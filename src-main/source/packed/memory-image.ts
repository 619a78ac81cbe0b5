import { StreamFault } from './input';

const MOST_BYTES = 256 * 2 ** 20;
const MOST_RUNS = 2 ** 20;
const PIECE_BYTES = 256 * 1024;

/** Bytes at neighbouring addresses. `at` is their place among the image's own bytes. */
interface Run {
  address: number;
  at: number;
  length: number;
}

/** Bytes that are given with their addresses, in any order. They wait in memory, as the lowest may come last. */
export class MemoryImage {
  #bytes = new Uint8Array(PIECE_BYTES);
  #length = 0;
  readonly #runs: Run[] = [];

  put(address: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (this.#length + bytes.length > MOST_BYTES || this.#runs.length > MOST_RUNS) {
      throw new StreamFault('unsupported', 'it holds more than 256 MiB or 1,048,576 separate ranges, the limits');
    }
    if (this.#length + bytes.length > this.#bytes.length) {
      const larger = new Uint8Array(this.#bytes.length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    const last = this.#runs.at(-1);
    if (last && last.address + last.length === address) last.length += bytes.length;
    else this.#runs.push({ address, at: this.#length, length: bytes.length });
    this.#bytes.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  /** All bytes from the lowest address to the highest, with gaps as 0xFF, as in erased flash memory. */
  *pieces(): Generator<Uint8Array> {
    const erased = new Uint8Array(PIECE_BYTES).fill(0xff);
    const runs = this.#withoutOverlaps();
    let next = runs[0]?.address;
    for (const { address, at, length } of runs) {
      for (; next < address; next += PIECE_BYTES) yield erased.subarray(0, address - next);
      yield this.#bytes.subarray(at, at + length);
      next = address + length;
    }
  }

  /** The runs in order. An address may be given twice, but only with the same byte. */
  #withoutOverlaps(): Run[] {
    const runs: Run[] = [];
    let furthest: Run = { address: 0, at: 0, length: 0 };
    for (const run of this.#runs.toSorted((a, b) => a.address - b.address)) {
      const overlap = Math.min(run.length, Math.max(0, furthest.address + furthest.length - run.address));
      for (let i = 0; i < overlap; i++) {
        if (this.#bytes[run.at + i] === this.#bytes[furthest.at + run.address - furthest.address + i]) continue;
        const address = (run.address + i).toString(16).toUpperCase();
        throw new StreamFault('damaged', `address 0x${address} is given two different bytes`);
      }
      if (overlap === run.length) continue;
      runs.push({ address: run.address + overlap, at: run.at + overlap, length: run.length - overlap });
      furthest = run;
    }
    return runs;
  }
}
