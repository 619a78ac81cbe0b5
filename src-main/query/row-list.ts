import { bytesOf, firstWhere } from '../decode/arrays';
import { cancelled } from '../messages/errors';
import { copyBlock, partOf, Spill, type Block } from './spill';

const ROW_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Row numbers, as many as the disk holds. */
export class RowList {
  count = 0;
  #parts: { from: number; to: number; block: Block }[] | null = [];
  readonly #spill: Spill;

  constructor(budget: number) {
    this.#spill = new Spill(budget);
  }

  /** Takes over the array. One call must end before the next. */
  async append(rows: Float64Array): Promise<void> {
    if (rows.length === 0) return;
    const block = await this.#spill.keep(bytesOf(rows));
    this.#parts?.push({ from: this.count, to: this.count + rows.length, block });
    this.count += rows.length;
  }

  read(from: number, to: number): Float64Array {
    const parts = this.#parts;
    if (!parts) throw cancelled();
    const rows = new Float64Array(to - from);
    for (let at = from, i = firstWhere(parts.length, (n) => parts[n].to > from); at < to; at = parts[i++].to) {
      const part = parts[i];
      const wanted = partOf(part.block, (at - part.from) * ROW_BYTES, (Math.min(to, part.to) - part.from) * ROW_BYTES);
      copyBlock(wanted, bytesOf(rows.subarray(at - from)));
    }
    return rows;
  }

  close(): void {
    this.#parts = null;
    this.#spill.close();
  }
}
