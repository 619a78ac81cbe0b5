import type { Source } from '../../source/source';
import type { Extent } from './extent';
import { joinStretches, sample } from './sample';

const [MOST_ROWS, FEWEST_ROWS, BYTES] = [400, 16, 2 ** 16];

/** Some records from all over the file, in runs of neighbours. */
export class Rows {
  readonly view: DataView;
  /** Where each row is in `view`. */
  readonly places: number[] = [];
  /** Whether each row comes straight after the one before. */
  readonly follows: boolean[] = [];
  /** Arrays for a field's values and steps. A wide record is read in 100,000 ways, too many to have their own. */
  readonly room: Record<'signed' | 'unsigned', { values: Float64Array; steps: Float64Array }>;

  constructor(
    source: Source,
    { start, end }: Pick<Extent, 'start' | 'end'>,
    readonly size: number,
  ) {
    const rows = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, BYTES / size));
    const stretches = sample(source, start, end, rows * size, size);
    const all = joinStretches(stretches);
    this.view = new DataView(all.buffer, all.byteOffset, all.length);
    for (const { bytes } of stretches) {
      for (let at = 0; at < bytes.length; at += size) {
        this.places.push(this.places.length * size);
        this.follows.push(at > 0);
      }
    }
    const stepCount = this.follows.filter(Boolean).length;
    const [signed, unsigned] = [0, 1].map(() => ({
      values: new Float64Array(this.places.length),
      steps: new Float64Array(stepCount),
    }));
    this.room = { signed, unsigned };
  }

  column(at: number): number[] {
    return this.places.map((place) => this.view.getUint8(place + at));
  }
}
