import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Files from other projects, which are kept beside the checkout and never in it. */
const SAMPLES = fileURLToPath(new URL('../../../shared/samples', import.meta.url));

export const hasSamples = existsSync(SAMPLES);

export const samplePath = (file) => join(SAMPLES, file);

/** Each entry has `file`, `format`, `records` and `expected_rows`. Empty without the samples. */
export const manifest = hasSamples ? JSON.parse(readFileSync(samplePath('manifest.json'), 'utf8')) : [];

/** An independent reader's values for a sample. */
export function expectedTable(file) {
  const [names, ...rows] = parseCsv(readFileSync(samplePath(`${file}.expected.csv`), 'utf8'));
  return { names, rows };
}

/** RFC 4180, with LF or CRLF after every row. */
export function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== ',') rows.push([]);
  }
  return rows.slice(0, -1);
}
