import { expect, onTestFinished } from 'vitest';
import { validateLayout } from '../../../src-main/layout/validate';
import { Document } from '../../../src-main/document/document';
import { Workers } from '../../../src-main/worker/workers';
import { sandbox, WORKER } from '../../support/cli';

export const NUMBERS = [['v', 'u32']];
/** The same bytes as records of varying length, for values under 2^24. */
export const VARYING = [
  ['v', 'u24'],
  ['n', 'u8', { hidden: true }],
  ['', 'pad[n]'],
];

export const numbers = (count, value = (i) => i) => Uint32Array.from({ length: count }, (_, i) => value(i));

/** A document on a real file, with real threads. */
export async function openDocument(content, layout) {
  const { file, folder } = sandbox();
  const workers = new Workers(WORKER);
  const [notices, statuses] = [[], []];
  const document = new Document(workers, (event, payload) => {
    if (event === 'notice') notices.push(payload.message);
    if (event === 'status') statuses.push(payload);
  });
  onTestFinished(async () => {
    await document.close();
    await workers.close();
  });
  const path = file('data.bin', content);
  await document.open(path);
  const setLayout = (next) => document.setLayout({ layout: next && validateLayout(next) });
  await setLayout(layout);

  return {
    document,
    path,
    file,
    folder,
    notices,
    statuses,
    setLayout,
    /** Waits for the window to have been told this. */
    reaches: (status) => expect.poll(() => statuses.at(-1), { timeout: 60_000, interval: 10 }).toMatchObject(status),
    values: async (from, to) => (await document.page({ from, to, columns: [0] })).cells.map(([cell]) => Number(cell)),
    exportTo: (name, choices = {}) =>
      document.exportRows(file(name), {
        ...{ format: 'csv', columns: [0], range: null, raw: false, guard: true, excel: false, delimiter: ',' },
        ...choices,
      }),
  };
}
