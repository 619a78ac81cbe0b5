import { expect } from 'vitest';
import { readDescription, runImporter } from '../../../src-main/importers';
import type { Imported, ImportKind, ImportSettings } from '../../../src-main/importers/importer';
import { kindOfText } from '../../../src-main/importers/kinds';
import { memorySource } from '../../../src-main/source/source';
import { fuzzRuns, seeded } from '../../support/random';
import { readTable } from '../../support/read';

const dataOf = (bytes?: Uint8Array) => bytes && { source: memorySource(bytes), start: 0 };

export function importFile(path: string, settings: ImportSettings = {}, bytes?: Uint8Array) {
  const { kind, text } = readDescription(path);
  return runImporter({ kind: kind!, text, path, name: 'given' }, { settings, data: dataOf(bytes) });
}

/** The kind is told from the text, as it is in the window. */
export function importText(text: string, settings: ImportSettings = {}, bytes?: Uint8Array) {
  return runImporter({ kind: kindOfText(text)!, text }, { settings, data: dataOf(bytes) });
}

export function layoutOf({ result }: Imported) {
  if (!result.ok) throw new Error(result.fault.message);
  return result.value;
}

export function messageOf({ result }: Imported) {
  return result.ok ? 'There was no mistake.' : result.fault.message;
}

/** Each row as an object whose keys are the columns' names. */
export function rowsOf(bytes: Uint8Array, imported: Imported, options = {}) {
  const { names, rows } = readTable(bytes, layoutOf(imported), options);
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

/** Whatever is cut from a text, repeated in it or put into it, the result is a layout that reads, or a placed message. */
export async function expectSurvivesEdits(kind: ImportKind, original: string, choices: ImportSettings[] = [{}]) {
  const random = seeded(original.length);
  const pieces = original.split(/(?<=\W)|(?=\W)/);
  const extras = ['0', '999999999', '-1', '\0', '\r', '\t', '"', "'", '(', ')', '.', '`', 'é', '__proto__'];
  const bytes = random.bytes(512);
  const outcomes = new Set();
  for (let run = 0; run < fuzzRuns(200); run++) {
    const edited = [...pieces];
    for (let left = random.int(1, 3); left > 0; left--) {
      const added = random.chance(0.7) ? [random.pick(random.chance(0.7) ? pieces : extras)] : [];
      edited.splice(random.int(0, edited.length - 1), random.pick([0, 1, 1, 4]), ...added);
    }
    const text = edited.join('');
    const { result } = await runImporter({ kind, text }, { settings: random.pick(choices), data: dataOf(bytes) });
    outcomes.add(result.ok);
    if (!result.ok) expect(result.fault.message, text).toMatch(/^Line \d+, column \d+: |has no values/);
    else {
      try {
        readTable(bytes, result.value);
      } catch (error) {
        expect(String(error), text).toMatch(/the limit is/);
      }
    }
  }
  expect(outcomes.size).toBe(2);
}
