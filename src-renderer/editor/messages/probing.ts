/** Tries checksums on the first records of the file. */
import { call } from '../../bridge';
import type { Outline } from '../outline';
import { checksumProbe, type ChecksumChoice } from './checksum';

/** Enough to tell a checksum that fits from one that passes by chance, and few enough to try hundreds at once. */
const SAMPLE_RECORDS = 1000;

export interface Trial extends ChecksumChoice {
  records: number;
  passed: number;
}

/**
 * Tries checksums on the file's records. The choices must share their field. One that the layout cannot take is given
 * as tried on no records.
 */
export async function tryChecksums(outline: Outline, choices: ChecksumChoice[]): Promise<Trial[]> {
  const typeOf = ({ algorithm, endian }: ChecksumChoice): string => `${algorithm.size} ${endian}`;
  const tried = [...new Set(choices.map(typeOf))].map(async (type) => {
    const group = choices.filter((choice) => typeOf(choice) === type);
    const reply = await call('probe', { ...checksumProbe(outline, group), most: SAMPLE_RECORDS });
    const { records, values } = reply.ok ? reply.value : { records: 0, values: [] };
    return group.map((choice, index) => {
      return { ...choice, records, passed: values[index]?.find(({ text }) => text === '1')?.count ?? 0 };
    });
  });
  return (await Promise.all(tried)).flat();
}

export function shareOf({ passed, records }: Trial): number {
  return passed / Math.max(1, records);
}

/** Writes the share of records that passed, rounded down so that 100% means every record. */
export function percent({ passed, records }: Trial): string {
  return `${Math.floor((passed * 1000) / Math.max(1, records)) / 10}%`;
}
