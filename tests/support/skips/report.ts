import { relative } from 'node:path';
import { EXPECTED } from '../needs';

export interface Skip {
  file: string;
  title: string;
  note: string | undefined;
}

/**
 * Says why tests were skipped, and gives whether the run may pass. With BYTEGRID_TEST_STRICT set, as it is in CI, it
 * may not after a skip that needs.ts did not excuse.
 */
export function reportSkips(skips: Skip[]) {
  const counts = new Map<string, number>();
  for (const { note } of skips) if (note) counts.set(note, (counts.get(note) ?? 0) + 1);
  for (const [note, count] of counts) console.log(`${count} skipped. ${note}`);

  const unexpected = process.env.BYTEGRID_TEST_STRICT ? skips.filter(({ note }) => !note?.startsWith(EXPECTED)) : [];
  for (const { file, title, note = 'It names no need from tests/support/needs.ts' } of unexpected) {
    console.error(`Unexpected skip: ${relative('.', file)} > ${title}. ${note}`);
  }
  return unexpected.length === 0;
}
